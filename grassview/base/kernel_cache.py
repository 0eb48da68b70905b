"""Compiled code on disk, in place of numba's own cache, which can run stale code.

Numba notices a change to a function's own file, but not to the files of the functions and constants that
it uses. Here a file's name holds a fingerprint of all that went into it: the function's module, every
module of the package that this imports, the versions of Python and numba, and the processor. So a file
that exists is valid, wherever it lies, and any number of processes may fill one folder at once.
"""

import hashlib
import inspect
import logging
import os
import pickle
import re
import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
from numba.core import serialize, sigutils
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys

logger = logging.getLogger(__name__)

_ROOT = Path(__file__).resolve().parents[2]
# Imports at the top level of a module. Those inside functions cannot reach a kernel's globals.
_IMPORT = re.compile(r"^(?:from|import) (grassview[\w.]*)(?: import (\([^)]*\)|.*))?", re.MULTILINE)
# Windows refuses paths of 260 characters, and the name of a file here has at most 64.
_LONGEST_FOLDER = 259 - 1 - 64 if sys.platform == "win32" else 4000
_LONGEST_NAME = 32


@cache
def _read_module(file: Path) -> tuple[bytes, list[Path]]:
    """A module's source, and the files of the package's modules that it imports."""
    source = file.read_bytes()
    imported = []
    for module, names in _IMPORT.findall(source.decode(errors="replace")):
        path = _ROOT.joinpath(*module.split("."))
        if path.is_dir():
            imported.append(path / "__init__.py")
            imported += [path / f"{name}.py" for name in re.findall(r"\w+", names)]
        else:
            imported.append(path.with_suffix(".py"))
    return source, [each for each in imported if each.is_file()]


@cache
def _fingerprint(file: Path, processor: str) -> str:
    files = [file]
    digest = hashlib.sha256(f"{sys.version} {numba.__version__} {llvmlite.__version__} {processor}".encode())
    for each in files:
        source, imported = _read_module(each)
        digest.update(source)
        files += [other for other in dict.fromkeys(imported) if other not in files]
    return digest.hexdigest()[:12]


def _is_usable(folder: Path) -> bool:
    if len(str(folder)) > _LONGEST_FOLDER:
        return False
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


@cache
def _cache_folder(source_folder: Path) -> Path | None:
    """NUMBA_CACHE_DIR if that is set, else beside the source, else the user's cache folder."""
    folder = Path(numba.config.CACHE_DIR or source_folder / "__pycache__").absolute()
    if _is_usable(folder):
        return folder
    import platformdirs

    folder = platformdirs.user_cache_path("grassview", appauthor=False, opinion=False) / "kernels"
    if _is_usable(folder):
        return folder
    logger.warning("compiled code cannot be kept in %s, so every run compiles it anew", folder)
    return None


class KernelCache(NullCache):
    """The cache of one numba dispatcher, with a file for each signature."""

    def __init__(self, dispatcher: Any, self_contained: bool) -> None:
        """A `self_contained` kernel loads without numba's compiler, which takes 0.4 s to set up."""
        self._dispatcher = dispatcher
        self._self_contained = self_contained
        self._source = Path(inspect.getfile(dispatcher.py_func))

    @property
    def cache_path(self) -> Path | None:
        """None where nothing can be kept."""
        return _cache_folder(self._source.parent) if self._source.is_file() else None

    def _stem(self) -> str:
        processor = str(self._dispatcher.targetctx.codegen().magic_tuple())
        name = self._dispatcher.py_func.__name__[:_LONGEST_NAME]
        return f"{name}-{_fingerprint(self._source, processor)}"

    def _file(self, signature: Any) -> Path | None:
        if self.cache_path is None:
            return None
        arguments = tuple(sigutils.normalize_signature(signature)[0])
        key = hashlib.sha256(f"{self._dispatcher.py_func.__qualname__}{arguments}".encode()).hexdigest()
        return self.cache_path / f"{self._stem()}-{key[:8]}.nbc"

    def is_filled(self) -> bool:
        return self.cache_path is not None and any(self.cache_path.glob(f"{self._stem()}-*.nbc"))

    def load_overload(self, signature: Any, context: Any) -> Any:
        file = self._file(signature)
        payload = None
        if file is not None and file.exists():
            if not self._self_contained:
                context.refresh()
            try:
                payload = pickle.loads(file.read_bytes())
            except (OSError, EOFError, ValueError, pickle.UnpicklingError) as error:
                logger.warning("%s cannot be read, and is compiled anew: %r", file, error)
        if payload is None:
            context.refresh()
            return None
        rtsys.initialize(context)
        return CompileResult._rebuild(context, *payload)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        file = self._file(signature)
        if file is None:
            return
        if compiled.library.has_dynamic_globals:
            logger.warning("%s holds addresses of this process, so it is not kept", file.name)
            return
        draft = file.with_suffix(f".{os.urandom(4).hex()}")
        try:
            draft.write_bytes(serialize.dumps(compiled._reduce()))
            draft.replace(file)
        except OSError as error:
            logger.warning("%s cannot be written: %s", file, error)
            draft.unlink(missing_ok=True)
