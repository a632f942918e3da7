"""The zip archive that .xlsx and .xlsb share."""

import posixpath
import zipfile
from xml.etree import ElementTree


def members_by_relation(archive: zipfile.ZipFile, workbook: str) -> dict[str, str]:
    """The file in the archive that each of the workbook's relation ids stands for."""
    members = {f"/{member.lower()}": member for member in archive.namelist()}
    relations = ElementTree.fromstring(archive.read(f"xl/_rels/{workbook}.rels"))
    paths = {
        each.attrib["Id"]: posixpath.normpath(posixpath.join("/xl", each.attrib["Target"]))
        for each in relations
    }
    return {relation: members[path.lower()] for relation, path in paths.items() if path.lower() in members}
