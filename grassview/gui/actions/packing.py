"""The Packing and Search menus."""

from functools import partial

from grassview.analysis.symmetry import Symmetry
from grassview.gui.actions.action import Action, Entry, has_planes_in_four, option
from grassview.gui.dialogs import pages
from grassview.gui.dialogs.match_codes import MatchCodes
from grassview.gui.model.document import is_real
from grassview.gui.model.goal import OBJECTIVES
from grassview.gui.workbench import Workbench


def _unpinned(bench: Workbench) -> bool:
    return not bench.document.members.pinned


def _selection_pinned(bench: Workbench) -> bool:
    document = bench.document
    return bool(document.selection) and document.members.pinned.issuperset(document.selection)


def _objective(name: str) -> Action:
    return Action(
        f"objective-{name}",
        OBJECTIVES[name],
        lambda bench: bench.searching.choose_objective(name),
        checked=lambda bench: bench.document.objective == name,
    )


def _finite_group(bench: Workbench) -> Symmetry | None:
    structure = bench.document.structure
    symmetry = structure.groups.symmetry if structure else None
    return symmetry if symmetry and symmetry.order else None


def _show_generators(bench: Workbench) -> None:
    if (symmetry := _finite_group(bench)) is not None:
        pages.show_generators(bench.prompts.parent, symmetry)


def packing_menu() -> list[Entry]:
    # fmt: off
    return [
        Action("insert", "&Insert at the deepest hole", lambda b: b.editing.insert(),
               "Add a subspace where there is most room.", "Ctrl+D Ins", short="Add one"),
        Action("remove", "&Remove one", lambda b: b.editing.remove(),
               "Remove the selected subspace, or else the most crowded.", "Ctrl+Backspace Del",
               lambda b: b.document.packing.N > 2),
        Action("randomize", "Randomi&ze", lambda b: b.editing.randomize()),
        Action("complement", "Take c&omplements", lambda b: b.editing.complement(),
               enabled=lambda b: b.document.members.table is None),
        None,
        Action("pin", lambda b: "&Unpin the selection" if _selection_pinned(b) else "Pi&n the selection",
               lambda b: b.editing.pin_or_unpin(),
               "A search leaves pinned subspaces as they are, and places the rest around them.", "Ctrl+K",
               lambda b: bool(b.document.selection)),
        Action("pin-all", lambda b: "Unpin a&ll" if b.document.members.pinned else "Pin a&ll",
               lambda b: b.editing.set_pins(() if b.document.members.pinned else range(b.document.packing.N)),
               "Pin all and then insert some, to add to a packing without changing it.", "Ctrl+Shift+K"),
        None,
        Action("tidy", "&Tidy", lambda b: b.editing.tidy(),
               "Turn a real packing to a natural frame, with simple coordinates.", "Ctrl+T",
               lambda b: _unpinned(b) and is_real(b.document)),
        Action("centre", "Centre the r&attlers", lambda b: b.editing.centre_rattlers(), enabled=_unpinned),
        Action("generators", "&Group…", _show_generators,
               "The generators and orbits of the automorphism group.",
               enabled=lambda b: _finite_group(b) is not None),
        Action("certificate", "&Certify…",
               lambda b: b.analyser.certify(partial(pages.show_certificate, b.prompts.parent)),
               "A lower bound on the least distance, in exact arithmetic."),
        Action("prove", "&Prove…", lambda b: b.analyser.prove(partial(pages.show_proof, b.prompts.parent)),
               "Try to prove that an exact packing near this one attains the bound."),
        None,
        Action("match", "&Match two codes…", lambda b: MatchCodes(b.prompts, b.matching).open()),
        Action("swap", "S&wap partners", lambda b: b.matching.swap_partners(*b.document.selection),
               "The two selected planes exchange their right points. Shift-click selects the second.",
               "Ctrl+Shift+X", lambda b: has_planes_in_four(b) and len(b.document.selection) == 2),
        Action("flip", "&Flip sign", lambda b: b.matching.flip_sign(b.document.selection[-1]),
               "The selected plane's (ℓ, r) becomes (ℓ, −r).", "Ctrl+Shift+F",
               lambda b: has_planes_in_four(b) and bool(b.document.selection)),
        Action("solve", lambda b: "&Stop matching" if b.matching.solving else "&Solve matching",
               lambda b: b.matching.solve_or_stop(),
               "Keep both codes, and find the best way to pair their points.", enabled=has_planes_in_four),
    ]
    # fmt: on


def _pausable(bench: Workbench) -> bool:
    progress = bench.document.progress
    return progress.running or progress.playing or progress.paused


def _has_descent(bench: Workbench) -> bool:
    return bench.playback.timeline is not None


def search_menu() -> list[Entry]:
    # fmt: off
    return [
        Action("optimize", lambda b: "&Stop" if b.document.progress.running else "&Optimize",
               lambda b: b.searching.start_or_stop(),
               "Search from random starts. Stopping keeps the best so far.", "F5 Ctrl+R"),
        Action("improve", "&Improve this packing", lambda b: b.searching.start(onward=True),
               "Search onward from the packing on show. One that beats the atlas goes into your library.",
               "Shift+F5 Ctrl+Shift+R", short="Improve"),
        ("O&bjective", [_objective(name) for name in OBJECTIVES]),
        None,
        Action("pause", lambda b: "&Play" if b.document.progress.paused else "&Pause",
               lambda b: b.searching.pause(not b.document.progress.paused),
               "Hold the picture and the search, or let them go on.", "F6 Ctrl+P", _pausable),
        Action("step", "S&tep", lambda b: b.searching.step(), "Go on to the next iterate of the descent.",
               "F7 Ctrl+]"),
        Action("replay", "&Replay", lambda b: b.playback.replay(), "Watch the descent again.", "Ctrl+[",
               _has_descent),
        Action("slow", "Slow &motion",
               lambda b: b.searching.configure(slow_motion=not b.document.search_settings.slow_motion),
               "Play the descent slowly. The search goes on at full speed.", "F8 Ctrl+Shift+M",
               checked=lambda b: b.document.search_settings.slow_motion),
        option("best_only", "Show &only the best", "Leave out the descent, and glide to better results."),
        None,
        Action("save-descent", "Save the descent as a mo&vie…", lambda b: b.saving.save_descent(),
               "Save the descent and its glides as a GIF or MP4.", enabled=_has_descent, short="Save movie…"),
    ]
    # fmt: on
