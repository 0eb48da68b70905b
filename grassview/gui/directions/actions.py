"""The submenu for gradient tables."""

from collections.abc import Callable

from grassview.directions.table import BScale
from grassview.geometry import Space
from grassview.gui.actions.action import Action, Entry
from grassview.gui.directions.dialogs import ArrangeDialog, BValuesDialog, DesignDialog
from grassview.gui.workbench import Workbench


def _has_table(bench: Workbench) -> bool:
    return bench.document.members.table is not None


def _design(bench: Workbench) -> None:
    DesignDialog(bench.prompts.parent, bench.document.members.table, bench.directions).open()


def _arrange(bench: Workbench) -> None:
    if (table := bench.document.members.table) is not None:
        ArrangeDialog(bench.prompts.parent, table, bench.directions).open()


def _ask_b_values(bench: Workbench, then: Callable[[], object] | None = None) -> None:
    if (table := bench.document.members.table) is not None:
        BValuesDialog(bench.prompts.parent, table, bench.directions, then).open()


def _export(bench: Workbench) -> None:
    table = bench.document.members.table
    if table is not None and table.b_scale is BScale.ABSOLUTE:
        bench.directions.export()
    else:
        _ask_b_values(bench, then=bench.directions.export)


def directions_menu() -> list[Entry]:
    # fmt: off
    return [
        Action("design-table", "&Design…", _design,
               "Make a gradient table for diffusion MRI, or add to the open one.", short="Design…"),
        Action("arrange-table", "&Arrange…", _arrange,
               "Balance the signs and order the rows, or pick the best few directions.",
               enabled=_has_table, short="Arrange…"),
        Action("b-values", "Set the &b-values…", _ask_b_values, enabled=_has_table),
        Action("export-table", "&Export…", _export, "Save for FSL, MRtrix, Siemens, GE or Philips.",
               enabled=_has_table, short="Export…"),
        None,
        Action("as-table", "Take these &lines as a table", lambda b: b.directions.toggle_table(),
               "Score and export the lines in R³ as one shell, or go back to a plain packing.",
               enabled=lambda b: b.document.packing.grassmannian == Space(3, 1), checked=_has_table),
    ]
    # fmt: on
