"""The zip archive that .xlsx and .xlsb share, and the XML inside it."""

import posixpath
import zipfile
from xml.etree import ElementTree

from linewright.core.errors import InputError


def parse_xml(document: str | bytes) -> ElementTree.Element:
    """Entities are refused: no spreadsheet uses them, and a few lines of them can swell to gigabytes."""
    text = document if isinstance(document, str) else document.replace(b"\0", b"").decode("latin-1")
    if "<!ENTITY" in text:
        raise InputError("defines XML entities, which are not read. Save it again from its own program.")
    return ElementTree.fromstring(document)


def members_by_relation(archive: zipfile.ZipFile, workbook: str) -> dict[str, str]:
    """The file in the archive that each of the workbook's relation ids stands for."""
    members = {f"/{member.lower()}": member for member in archive.namelist()}
    relations = parse_xml(archive.read(f"xl/_rels/{workbook}.rels"))
    paths = {
        each.attrib["Id"]: posixpath.normpath(posixpath.join("/xl", each.attrib["Target"]))
        for each in relations
    }
    return {relation: members[path.lower()] for relation, path in paths.items() if path.lower() in members}
