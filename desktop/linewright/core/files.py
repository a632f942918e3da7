"""Reading and writing whole files, so that none is held open and none is left half written."""

import hashlib
import os
import secrets
import shutil
import time
from contextlib import suppress
from pathlib import Path

from linewright.core.errors import InputError

MOST_BYTES = 500_000_000
_DRAFT = ".linewright-draft"
_STALE_S = 600


class WriteError(InputError):
    """A file could not be written. Whatever was there before is untouched."""


def read_file(path: Path) -> bytes:
    try:
        if path.stat().st_size > MOST_BYTES:
            raise InputError(f"{path.name} is over {MOST_BYTES // 10**6} MB. Save a copy with less in it.")
        return path.read_bytes()
    except FileNotFoundError:
        raise InputError(f"{path} does not exist. Check the name and the folder.") from None
    except OSError as error:
        remedy = "Check that it is a file, and that you may open it."
        raise InputError(f"{path} cannot be read ({error.strerror}). {remedy}") from None


def fingerprint(path: Path) -> str | None:
    """It changes with the content alone, since synced and network folders alter dates. None if unreadable."""
    try:
        return hashlib.sha256(read_file(path)).hexdigest()
    except InputError:
        return None


def write_file(path: Path, content: bytes) -> None:
    """Write beside the target, then swap."""
    target = path.resolve()  # Keep a symbolic link, and replace what it points to.
    draft = target.parent / f".{secrets.token_hex(6)}{_DRAFT}"
    _clear_stale_drafts(target.parent)
    try:
        if target.exists():
            # A swap would ignore the read-only flag, and on a Mac Excel's lock as well.
            target.open("ab").close()
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        remedy = (
            "If it is open in Excel or another program, close it there; otherwise save it elsewhere."
            if isinstance(error, PermissionError)
            else "Check the folder and its free space, or save it elsewhere."
        )
        raise WriteError(f"{path} could not be written ({error.strerror}). {remedy}") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def _clear_stale_drafts(folder: Path) -> None:
    """A kill leaves its draft behind. A recent one may be another program's save, still under way."""
    with suppress(OSError):
        for draft in folder.glob(f".*{_DRAFT}"):
            with suppress(OSError):
                if time.time() - draft.stat().st_mtime > _STALE_S:
                    draft.unlink()
