"""Machine code on disk, in a file for each kernel, named after all that is compiled into it.

Numba's own cache misses an edit to a callee or a constant in another file, fails on a damaged
file, and numbers its files in a way that two processes at once can confuse.
"""

import hashlib
import os
import pickle
import sys
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
import platformdirs
from numba.core import serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult

from dvrp.drafts import drafting
from dvrp.solvers.kernels.ingredients import ingredients

_NUMBA_SETTINGS = ("BOUNDSCHECK", "DEBUGINFO_DEFAULT", "LOOP_VECTORIZE", "OPT", "SLP_VECTORIZE")
_OWN_COMPILER = ("cache.py", "jit.py", "lanes.py", "pipeline.py")


@cache
def cache_folder() -> Path | None:
    """None if it cannot be written."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    folder = Path(chosen, "dvrp") if chosen else platformdirs.user_cache_path("dvrp") / "kernels"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


class KernelCache(NullCache):  # type: ignore[misc]
    """Numba calls a kernel's code for one list of argument types an overload."""

    def __init__(self, kernel: Any, folder: Path) -> None:
        self._kernel, self._folder = kernel, folder

    @property
    def cache_path(self) -> str:
        return str(self._folder)

    def load_overload(self, signature: Any, context: Any) -> Any:
        """The stored machine code, or None, which makes Numba compile and store it again."""
        context.refresh()
        path = self._path(signature)
        try:
            checksum, _, content = path.read_bytes().partition(b"\n")
        except OSError:
            return None
        if checksum != _checksum(path, content):  # damaged machine code could crash, or be wrong
            return None
        return CompileResult._rebuild(context, *pickle.loads(content))

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:  # addresses, which hold in this process only
            return
        path, content = self._path(signature), serialize.dumps(compiled._reduce())
        # A full disk costs only the next run's time.
        with suppress(OSError), drafting(path) as draft:
            draft.write_bytes(_checksum(path, content) + b"\n" + content)

    def _path(self, signature: Any) -> Path:
        processor = self._kernel.targetctx.codegen().magic_tuple()
        parts = _compiler(), processor, ingredients(self._kernel, signature)
        digest = hashlib.sha256(repr(parts).encode()).hexdigest()
        return self._folder / f"{self._kernel.__name__}-{digest[:24]}.nbc"


def _checksum(path: Path, content: bytes) -> bytes:
    return hashlib.sha256(path.name.encode() + content).hexdigest().encode()


@cache
def _compiler() -> tuple[object, ...]:
    """Whatever shapes the machine code of every kernel."""
    versions = [library.__version__ for library in (numba, llvmlite, np)]
    settings = [getattr(numba.config, name, None) for name in _NUMBA_SETTINGS]
    own = b"".join(Path(__file__).with_name(name).read_bytes() for name in _OWN_COMPILER)
    return sys.implementation.cache_tag, versions, settings, hashlib.sha256(own).hexdigest()
