"""The light and dark looks."""

from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette

from grassview.render.palette import DARK_BACKGROUND, LIGHT_BACKGROUND, css


@dataclass(frozen=True)
class Theme:
    dark: bool
    canvas: str
    panel: str
    control: str
    border: str
    text: str
    muted: str
    accent: str
    warning: str
    good: str
    ball_lit: str
    ball_shade: str


LIGHT = Theme(
    False, css(LIGHT_BACKGROUND), "#f3f4f7", "#ffffff", "#d3d7df", "#1c2028", "#626a78",
    "#0072b2", "#c75400", "#00835f", "#ffffff", "#b4c0d4",
)  # fmt: skip
DARK = Theme(
    True, css(DARK_BACKGROUND), "#1f2229", "#2b2f38", "#3c424e", "#e6e8ec", "#9aa2b1",
    "#56b4e9", "#f0a030", "#35c79b", "#4a5468", "#191c24",
)  # fmt: skip


def chosen_theme(choice: str) -> Theme:
    """For "light", "dark" or "system"."""
    system_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    return DARK if choice == "dark" or (choice != "light" and system_dark) else LIGHT


def faded(colour: str | QColor, alpha: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(alpha)
    return result


def palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    result = QPalette(QColor(theme.control), QColor(theme.panel))
    colours = {
        theme.text: (role.WindowText, role.Text, role.ButtonText, role.ToolTipText),
        theme.muted: (role.PlaceholderText,),
        theme.accent: (role.Highlight, role.Accent, role.Link),
    }
    for colour, roles in colours.items():
        for each in roles:
            result.setColor(each, QColor(colour))
    for each in (role.Base, role.ToolTipBase):
        result.setColor(each, QColor(theme.control))
    result.setColor(role.AlternateBase, QColor(theme.panel))
    result.setColor(role.HighlightedText, QColor(theme.canvas))
    for each in (role.WindowText, role.Text, role.ButtonText):
        result.setColor(QPalette.ColorGroup.Disabled, each, faded(theme.muted, 0.6))
    return result


def style_sheet(theme: Theme) -> str:
    return f"""
    QTabWidget::pane {{ border: none; border-top: 1px solid {theme.border}; }}
    QTabBar::tab {{
        padding: 6px 11px; border: none; border-bottom: 2px solid transparent; color: {theme.muted};
    }}
    QTabBar::tab:selected {{ color: {theme.text}; border-bottom-color: {theme.accent}; }}
    QTabBar::tab:hover {{ color: {theme.text}; }}
    QTabBar::tab:selected:focus {{ color: {theme.accent}; }}
    QSplitter::handle {{ background: {theme.border}; }}
    QScrollArea {{ border: none; }}
    QStatusBar {{ border-top: 1px solid {theme.border}; }}
    QStatusBar::item {{ border: none; }}
    QLabel[kind="heading"] {{
        color: {theme.muted}; font-weight: bold; padding-top: 7px; qproperty-indent: 0;
    }}
    QLabel[kind="title"] {{ font-weight: bold; }}
    QLabel[kind="muted"] {{ color: {theme.muted}; }}
    QLabel[kind="accent"] {{ color: {theme.accent}; }}
    QLabel[kind="warning"] {{ color: {theme.warning}; }}
    QToolButton[kind] {{
        padding: 3px 7px; border: 1px solid {theme.border}; border-radius: 5px;
        background: {theme.control}; color: {theme.text};
    }}
    QToolButton[kind="toggle"] {{ background: transparent; color: {theme.muted}; }}
    QToolButton[kind]:hover, QToolButton[kind]:focus {{ border-color: {theme.accent}; }}
    QToolButton[kind]:checked, QToolButton[kind]:pressed {{
        background: {faded(theme.accent, 0.18).name(QColor.NameFormat.HexArgb)}; color: {theme.text};
    }}
    QToolButton[kind="primary"] {{
        background: {theme.accent}; border-color: {theme.accent}; color: {theme.canvas};
        font-weight: bold; padding: 6px;
    }}
    QToolButton[kind="primary"]:focus {{ border-color: {theme.text}; }}
    QToolButton[kind]:disabled {{
        background: transparent; color: {faded(theme.muted, 0.55).name(QColor.NameFormat.HexArgb)};
    }}
    QListView[kind="flat"] {{ border: none; background: {theme.canvas}; }}
    """
