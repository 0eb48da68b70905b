"""The `grassview` command: finds the subcommand and turns a user's mistake into one line."""

import argparse
import importlib
import io
import os
import pkgutil
import sys
from collections.abc import Sequence
from pathlib import Path
from types import ModuleType
from typing import NoReturn

from grassview import __version__
from grassview.base.errors import InputError
from grassview.cli import commands
from grassview.cli.output import note

_NAMES = sorted(module.name for module in pkgutil.iter_modules(commands.__path__))


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see '{self.prog} --help')")


def _command(name: str) -> ModuleType:
    return importlib.import_module(f"{commands.__name__}.{name}")


def _run_command(name: str, words: Sequence[str]) -> int:
    command = _command(name)
    parser = _Parser(prog=f"grassview {name}", description=command.__doc__)
    command.configure(parser)
    return command.run(parser.parse_args(words)) or 0


def _run_window(words: Sequence[str]) -> int:
    summaries = (f"  {name:<11}{(_command(name).__doc__ or '').partition(chr(10))[0]}" for name in _NAMES)
    parser = _Parser(
        prog="grassview",
        usage="grassview [FILE] [--screenshot PNG]\n       grassview COMMAND ...",
        description="Explore packings in Grassmannian spaces. Without a command, opens the window.",
        epilog="commands (each has its own --help):\n" + "\n".join(summaries),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a packing, table or session")
    parser.add_argument("--screenshot", type=Path, metavar="PNG", help="save the drawn window and exit")
    parser.add_argument("--version", action="version", version=f"grassview {__version__}")
    arguments, extra = parser.parse_known_args(words)
    if arguments.file and not arguments.file.exists():
        if arguments.file.suffix:
            raise InputError(f"cannot open {arguments.file}: no such file")
        raise InputError(f"'{arguments.file}' is neither a file nor a command ({', '.join(_NAMES)})")
    if extra:
        parser.error(f"unrecognized arguments: {' '.join(extra)}")

    from grassview.gui.app import run

    return run(arguments.file, arguments.screenshot)


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line and return its exit status: 2 for a user's mistake, 130 after Ctrl-C."""
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        # A legacy console cannot show every symbol, which is no reason to fail.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        return _run_command(words[0], words[1:]) if words and words[0] in _NAMES else _run_window(words)
    except InputError as error:
        note(f"grassview: {' '.join(str(error).splitlines())}")
        return 2
    except KeyboardInterrupt:
        note("grassview: interrupted")
        return 130
    except BrokenPipeError:
        # The reader has gone, as with `| head`. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
