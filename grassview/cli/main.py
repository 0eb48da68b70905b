"""The `grassview` command: finds the subcommand and turns a user's mistake into one line."""

import argparse
import errno
import importlib
import io
import logging
import os
import pkgutil
import sys
from collections.abc import Sequence
from pathlib import Path
from types import ModuleType
from typing import NoReturn

from grassview import __version__
from grassview.base.errors import InputError
from grassview.base.logs import start_logging, stop_logging
from grassview.cli import commands
from grassview.cli.output import note

logger = logging.getLogger(__name__)

_NAMES = sorted(module.name for module in pkgutil.iter_modules(commands.__path__))


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see '{self.prog} --help')")


def _add_verbose_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--verbose", action="store_true", help="show the log on standard error")


def _start_log(verbose: bool, words: Sequence[str]) -> None:
    start_logging(verbose)
    python = sys.version.split()[0]
    logger.debug("grassview %s, Python %s on %s: %s", __version__, python, sys.platform, " ".join(words))


def _command(name: str) -> ModuleType:
    return importlib.import_module(f"{commands.__name__}.{name}")


def _summary(name: str) -> str:
    return (_command(name).__doc__ or "").partition("\n")[0]


def _run_command(name: str, words: Sequence[str]) -> int:
    command = _command(name)
    parser = _Parser(prog=f"grassview {name}", description=command.__doc__)
    command.configure(parser)
    _add_verbose_flag(parser)
    arguments = parser.parse_args(words)
    _start_log(arguments.verbose, [name, *words])
    return command.run(arguments) or 0


def _run_window(words: Sequence[str]) -> int:
    summaries = (f"  {name:<11}{_summary(name)}" for name in _NAMES)
    parser = _Parser(
        prog="grassview",
        usage="grassview [FILE] [--screenshot PNG] [--verbose]\n       grassview COMMAND ...",
        description="Explore packings in Grassmannian spaces. Without a command, opens the window.",
        epilog="commands (each has its own --help):\n" + "\n".join(summaries),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a packing, table or session")
    parser.add_argument("--screenshot", type=Path, metavar="PNG", help="save the drawn window and exit")
    parser.add_argument("--version", action="version", version=f"grassview {__version__}")
    _add_verbose_flag(parser)
    arguments, extra = parser.parse_known_args(words)
    _start_log(arguments.verbose, words)
    if arguments.file and not arguments.file.exists():
        if arguments.file.suffix:
            raise InputError(f"cannot open {arguments.file}: no such file")
        raise InputError(f"'{arguments.file}' is neither a file nor a command ({', '.join(_NAMES)})")
    if extra:
        parser.error(f"unrecognized arguments: {' '.join(extra)}")

    from grassview.gui.app import run

    return run(arguments.file, arguments.screenshot)


def _run(words: Sequence[str]) -> int:
    try:
        if words and words[0] in _NAMES:
            return _run_command(words[0], words[1:])
        return _run_window(words)
    finally:
        # A failure to print must show here, where it can be handled, and not as Python exits.
        if sys.stdout is not None:
            sys.stdout.flush()


def _is_closed_pipe(error: OSError) -> bool:
    """Whether our reader has gone, as after `| head`. Windows reports that as an invalid argument."""
    if isinstance(error, BrokenPipeError):
        return True
    return sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None


def _drop_output() -> None:
    """Python would otherwise try again to write what is left, and complain as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line and return its exit status: 2 for a user's mistake, 130 after Ctrl-C."""
    words = list(sys.argv[1:] if argv is None else argv)
    if words[:1] == ["--verbose"]:
        words = [*words[1:], "--verbose"]
    for stream in (sys.stdout, sys.stderr):
        # A legacy console cannot show every symbol, which is no reason to fail.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        return _run(words)
    except InputError as error:
        logger.debug("refused", exc_info=True)
        note(f"grassview: {error}")
        return 2
    except KeyboardInterrupt:
        note("grassview: interrupted")
        return 130
    except MemoryError:
        logger.exception("out of memory: %s", " ".join(words))
        note("grassview: there is not enough free memory for this")
        return 1
    except Exception as error:
        if isinstance(error, OSError) and _is_closed_pipe(error):
            _drop_output()
            return 141
        logger.exception("grassview %s failed: %s", __version__, " ".join(words))
        raise
    finally:
        stop_logging()
