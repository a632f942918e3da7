"""Compiled kernels on disk, a checksummed file each. Whatever is wrong with one, it is compiled again.

Numba's own cache runs a damaged file, fails where it cannot write, has an index that two processes can
muddle, and in a frozen build is emptied whenever the window and the command take turns.
"""

import hashlib
import inspect
import logging
import pickle
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from linewright import __version__
from linewright.core.files import WriteError, write_file
from linewright.core.folders import cache_folder

_CHECKSUM_BYTES = hashlib.sha256().digest_size


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


@cache
def source_stamp(module: str) -> str:
    """It changes with anything that may change the module's kernels. Raises OSError if there is no source."""
    source = inspect.getsource(sys.modules[module])
    called = re.findall(r"^from (\S+_kernels) import", source, re.MULTILINE)
    return digest(__version__, sys.version, source, *map(source_stamp, called))


class KernelCache:
    """The interface that a numba dispatcher expects of its cache."""

    def __init__(self, function: Callable[..., object], options: object) -> None:
        import numba
        from numba.core.serialize import dumps

        enclosed = dumps([cell.cell_contents for cell in function.__closure__ or ()])
        self._name = f"{function.__name__}-{digest(function.__module__, function.__qualname__)}"
        self._stamp = digest(source_stamp(function.__module__), numba.__version__)
        self._variant = function.__code__.co_firstlineno, options, enclosed
        self.cache_path = cache_folder()

    def load_overload(self, signature: object, context: Any) -> Any:
        from numba.core.compiler import CompileResult

        context.refresh()
        try:
            content = self._path(signature, context.codegen()).read_bytes()
            checksum, payload = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
            if hashlib.sha256(payload).digest() == checksum:
                return CompileResult._rebuild(context, *pickle.loads(payload))
        except (OSError, ImportError, AttributeError):  # Absent, or naming a class that has since moved.
            pass
        return None

    def save_overload(self, signature: object, compiled: Any) -> None:
        from numba.core.serialize import dumps

        logging.getLogger(__name__).info("Compiled %s", self._name)
        if compiled.library.has_dynamic_globals:  # It holds addresses that are valid only in this process.
            return
        payload = dumps(compiled._reduce())
        with suppress(OSError, WriteError):
            self.cache_path.mkdir(parents=True, exist_ok=True)
            write_file(self._path(signature, compiled.codegen), hashlib.sha256(payload).digest() + payload)
            for other in self.cache_path.glob(f"{self._name}-*"):
                if self._stamp not in other.name:
                    other.unlink()

    def flush(self) -> None:
        for path in self.cache_path.glob(f"{self._name}-*"):
            path.unlink()

    def _path(self, signature: object, generator: Any) -> Path:
        key = digest(str(signature), generator.magic_tuple(), self._variant)
        return self.cache_path / f"{self._name}-{self._stamp}-{key}.kernel"
