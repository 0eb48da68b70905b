"""Getting at a file's bytes: unpacking within a limit, and one-line errors that name the file."""

import bz2
import gzip
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, cast

from grassview.base.errors import Cancelled, InputError
from grassview.files.limits import MEGABYTE, check_size

PACKED_SUFFIXES = {".gz", ".bz2", ".xz", ".zip"}
_DAMAGE = (EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)


def plain_name(path: Path) -> Path:
    """The file's name without a suffix of compression: `a.csv.gz` → `a.csv`."""
    return Path(path.stem if path.suffix.lower() in PACKED_SUFFIXES else path.name)


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Name `path` in every `InputError` of the block, and make one of a failure to read."""
    try:
        if path.is_dir():
            raise InputError("it is a folder")
        if path.exists() and not path.is_file():
            raise InputError("it is not a regular file")
        yield
    except InputError as error:
        error.args = (f"cannot read {path}: {error}",)
        raise
    except FileNotFoundError:
        raise InputError(f"cannot read {path}: no such file") from None
    except MemoryError as error:
        raise InputError(f"there is not enough free memory to open {path}") from error
    except _DAMAGE as error:
        raise InputError(f"cannot read {path}: it is damaged or cut short ({error})") from error
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from error


@contextmanager
def parsing(what: str) -> Iterator[None]:
    """Turn whatever a library's parser raises into "it is not a readable `what`"."""
    try:
        yield
    except (InputError, Cancelled, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in a Rust library is no Exception.
        reason = str(error).strip().partition("\n")[0][:120] or type(error).__name__
        raise InputError(f"it is not a readable {what} ({reason})") from error


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return not {"[Content_Types].xml", "content.xml"}.isdisjoint(archive.namelist())


def _only_member(file: IO[bytes]) -> IO[bytes]:
    with parsing("zip archive"):
        archive = zipfile.ZipFile(file)
        if is_workbook(archive):
            file.seek(0)
            return file
        names = [name for name in archive.namelist() if not name.endswith("/") and "__MACOSX" not in name]
        if len(names) != 1:
            raise InputError(f"the archive holds {len(names)} files: unpack it and open one of them")
        return archive.open(names[0])


@contextmanager
def unpacked(file: IO[bytes]) -> Iterator[IO[bytes]]:
    """The content of a gzip, bzip2, xz or one-file zip archive, known by its first bytes; else `file`."""
    magic = file.read(10)
    file.seek(0)
    stream: object = file
    with ExitStack() as stack:
        if magic.startswith(b"\x1f\x8b"):
            stream = stack.enter_context(gzip.open(file))
        elif magic.startswith(b"BZh") and magic[4:] == b"1AY&SY":
            stream = stack.enter_context(bz2.open(file))
        elif magic.startswith(b"\xfd7zXZ\0"):
            stream = stack.enter_context(lzma.open(file))
        elif magic.startswith(b"PK\x03\x04"):
            stream = _only_member(file)
        yield cast(IO[bytes], stream)


def read_head(path: Path, size: int) -> bytes:
    """The first `size` unpacked bytes."""
    with path.open("rb") as file, unpacked(file) as stream:
        return stream.read(size)


def read_bytes(path: Path, limit: int) -> bytes:
    """All the unpacked bytes, or `InputError` as soon as they pass `limit`."""
    check_size(path.stat().st_size, limit)
    pieces = []
    size = 0
    with path.open("rb") as file, unpacked(file) as stream:
        while piece := stream.read(8 * MEGABYTE):
            size += len(piece)
            check_size(size, limit, "the unpacked file")
            pieces.append(piece)
    if not size:
        raise InputError("the file is empty")
    return b"".join(pieces)
