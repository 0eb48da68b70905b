"""How often each cell of a folder has been searched, which is what lets a sweep resume."""

import json
import logging
from collections import Counter

from grassview.base.atomic import atomic_path, retry_while_busy
from grassview.base.errors import InputError, check_version
from grassview.catalog.library import Cell, Library

logger = logging.getLogger(__name__)

VERSION = 1


def read_visits(library: Library) -> Counter[str]:
    """The count for each cell's name. A damaged ledger counts as empty, which only repeats work."""
    path = library.folder / "sweep.json"
    try:
        ledger = json.loads(retry_while_busy(path.read_bytes))
        check_version(int(ledger["version"]), VERSION)
        return Counter({name: int(count) for name, count in ledger["visits"].items()})
    except InputError as error:
        raise InputError(f"cannot read {path}: {error}") from None
    except FileNotFoundError:
        return Counter()
    except (OSError, ValueError, KeyError, TypeError, AttributeError, OverflowError) as error:
        logger.warning("%s cannot be used, so every cell counts as not yet visited: %r", path, error)
        return Counter()


def record_visit(library: Library, cell: Cell, count: int) -> None:
    with library.locked():
        visits = read_visits(library)
        visits[str(cell)] = max(visits[str(cell)], count)
        with atomic_path(library.folder / "sweep.json", rescue=False) as draft:
            draft.write_text(json.dumps({"version": VERSION, "visits": visits}), encoding="utf-8")
