"""The View menu."""

from grassview.gui.actions.action import Action, Entry, WindowCommands, has_planes_in_four, option
from grassview.gui.model.document import VIEWS, WORKSPACES, of_three_dimensions
from grassview.gui.workbench import Workbench
from grassview.render.spheres.lines import fits_one_sphere

_WORKSPACE_TIPS = {
    "explore": "Look at a packing, and change it by hand.",
    "optimize": "Watch a search for the best packing.",
    "tour": "See a table of your own from every side.",
}
_PANELS = {
    "left": ("&Size of the packing", "Ctrl+L"),
    "right": ("Side &panel", "Ctrl+I"),
    "bottom": ("Play&back controls", "Ctrl+J"),
}


def _flat(bench: Workbench) -> bool:
    return fits_one_sphere(bench.document.packing)


def _on_sphere(bench: Workbench) -> bool:
    return of_three_dimensions(bench.document)


def _has_hull(bench: Workbench) -> bool:
    return _flat(bench) and bench.document.packing.grassmannian.dimension == 2


def _reset_view(bench: Workbench) -> None:
    bench.viewing.reset_cameras()
    if bench.document.touring.current is not None:
        bench.touring.styling.reset_view()


def _workspace(place: int, name: str) -> Action:
    return Action(
        f"workspace-{name}",
        name.capitalize(),
        lambda bench: bench.viewing.show_workspace(name),
        _WORKSPACE_TIPS[name],
        f"Alt+{place}",
        checked=lambda bench: bench.document.workspace == name,
    )


def _view(place: int, key: str) -> Action:
    return Action(
        f"view-{key}", key.capitalize(), lambda bench: bench.viewing.show_view(key), shortcut=f"Ctrl+{place}"
    )


def view_menu(window: WindowCommands) -> list[Entry]:
    def theme(choice: str) -> Action:
        return Action(
            f"theme-{choice}",
            f"&{choice.capitalize()}",
            lambda _: window.choose_theme(choice),
            checked=lambda _: window.theme_choice == choice,
        )

    def panel(name: str) -> Action:
        return Action(
            f"panel-{name}",
            _PANELS[name][0],
            lambda _: window.toggle_panel(name),
            checked=lambda _: window.panel_shown(name),
        )

    def enter(name: str) -> Action:
        title, shortcut = _PANELS[name]
        text = f"Go to the {title.replace('&', '').lower()}"
        return Action(f"enter-{name}", text, lambda _: window.enter_panel(name), shortcut=shortcut)

    # fmt: off
    return [
        *(_workspace(place, name) for place, name in enumerate(WORKSPACES, start=1)),
        ("&Views", [_view(place, key) for place, key in enumerate(VIEWS, start=1)]),
        Action("full-screen", "F&ull screen", lambda _: window.show_picture_only(not window.picture_only),
               "Show the picture alone. Esc comes back.", "F11 Ctrl+Shift+Return",
               checked=lambda _: window.picture_only),
        None,
        option("caps", "&Caps", "Caps of half the least angle, which never overlap.", enabled=_flat),
        option("contacts", "C&ontacts", "Join the nearest pairs. A heavier arc bears more force."),
        option("diameters", "&Diameters", "Draw the lines themselves.", enabled=_flat),
        option("hull", "Convex &hull", "The polyhedron with these vertices.", "Hull", _has_hull),
        option("labels", "&Labels", "Number the points, where there is room."),
        option("axes", "&Axes and mirrors", "Rotation axes and mirror planes.", "Symmetry", _on_sphere),
        option("free", "&Free points", "Compare with 2N points, not in pairs.", enabled=_on_sphere),
        None,
        option("by_orbit", "Colour &by orbit", "Colour the planes by their orbit under the packing's group, "
               "instead of by where their left point is.", enabled=has_planes_in_four),
        option("plane_contacts", "Contacts on both s&pheres",
               "Join the planes that are at the least distance.", "Contacts", has_planes_in_four),
        option("linked", "Lin&k cameras", "Orbit both spheres together."),
        option("toured", "Tour the e&mbedding", "Move through all of its dimensions.", "Tour"),
        Action("reset-view", "&Reset view", _reset_view, "Undo orbiting, zoom and pan.", "Ctrl+0"),
        None,
        ("Pa&nels", [*map(panel, _PANELS), None, *map(enter, _PANELS)]),
        ("&Theme", [theme("system"), theme("light"), theme("dark")]),
    ]
    # fmt: on
