"""A theme as Qt's palette and style sheet."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette

from grassview.render.theme import DARK, LIGHT, Theme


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
    """Plain buttons are raised, disabled ones are a dashed outline, and toggles are switches."""
    tint = faded(theme.accent, 0.16).name(QColor.NameFormat.HexArgb)
    ghost = faded(theme.muted, 0.5).name(QColor.NameFormat.HexArgb)
    veil = faded(theme.canvas, 0.88).name(QColor.NameFormat.HexArgb)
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
    QLabel[kind="lead"] {{ font-size: 14px; }}
    QLabel[kind="figure"] {{ font-size: 22px; font-weight: bold; }}
    QFrame[kind="header"] {{ border-bottom: 1px solid {theme.border}; }}
    QFrame[kind="card"] {{ background: {veil}; border-radius: 8px; }}
    QToolButton[kind] {{
        padding: 3px 7px; border: 1px solid {theme.border}; border-bottom-width: 2px; border-radius: 5px;
        background: {theme.control}; color: {theme.text};
    }}
    QToolButton[kind]:hover, QToolButton[kind]:focus {{ border-color: {theme.accent}; }}
    QToolButton[kind]:pressed {{ background: {tint}; }}
    QToolButton[kind="primary"] {{
        background: {theme.accent}; border-color: {theme.accent}; color: {theme.canvas};
        font-weight: bold; padding: 4px 14px;
    }}
    QToolButton[kind="primary"]:focus {{ border-color: {theme.text}; }}
    QToolButton[kind]:disabled {{
        background: transparent; color: {ghost}; border: 1px dashed {ghost}; padding-bottom: 4px;
    }}
    QToolButton[kind="workspace"] {{
        background: transparent; border: 1px solid transparent; padding: 5px 10px;
        font-size: 14px; font-weight: bold;
    }}
    QToolButton[kind="workspace"]:checked {{ background: {tint}; color: {theme.accent}; }}
    QToolButton[kind="fold"] {{
        background: transparent; border: 1px solid transparent; padding: 3px 0; font-weight: bold;
    }}
    QAbstractItemView[kind="flat"] {{ border: none; background: {theme.canvas}; }}
    QAbstractItemView[kind="flat"]::item:selected {{ background: {tint}; color: {theme.text}; }}
    QHeaderView::section {{
        background: {theme.panel}; color: {theme.muted}; border: none; padding: 2px 4px;
    }}
    """
