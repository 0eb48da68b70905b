"""The colours of the light and dark looks."""

from dataclasses import dataclass

from grassview.render.palette import DARK_BACKGROUND, LIGHT_BACKGROUND, css


@dataclass(frozen=True)
class Theme:
    """Colours are written #rrggbb."""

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
    dark=False,
    canvas=css(LIGHT_BACKGROUND),
    panel="#f3f4f7",
    control="#ffffff",
    border="#c9ced8",
    text="#1c2028",
    muted="#626a78",
    accent="#0072b2",
    warning="#c75400",
    good="#00835f",
    ball_lit="#ffffff",
    ball_shade="#b4c0d4",
)
DARK = Theme(
    dark=True,
    canvas=css(DARK_BACKGROUND),
    panel="#1f2229",
    control="#323742",
    border="#454c59",
    text="#e6e8ec",
    muted="#9aa2b1",
    accent="#56b4e9",
    warning="#f0a030",
    good="#35c79b",
    ball_lit="#4a5468",
    ball_shade="#191c24",
)
