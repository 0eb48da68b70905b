"""A tour as one HTML file that needs no network."""

import base64
import hashlib
import html
import json
from pathlib import Path

from grassview.base.atomic import atomic_path, checked_suffix
from grassview.render.names import printable
from grassview.render.presentation import Presentation
from grassview.tour.player import Player
from grassview.web import assets
from grassview.web.payload import Payload, payload_of

PAGE_SUFFIXES = (".html", ".htm")

# The policy lets the browser run this one script, and fetch nothing.
_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{digest}'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
:root {{ color-scheme: {scheme}; --grassview-height: 100dvh; }}
body {{ margin: 0; }}
{style}</style>
<body>
<noscript>This tour needs JavaScript.</noscript>
<script id="tour" type="application/json">{payload}</script>
<script type="module">{script}</script>
</html>
"""


def _base64(data: bytes) -> str:
    return base64.b64encode(data).decode("ascii")


def page_text(payload: Payload, title: str, dark: bool = False) -> str:
    """The page follows the reader's light or dark theme, unless it is `dark`."""
    script = assets.script("page.js")
    return _PAGE.format(
        digest=_base64(hashlib.sha256(script.encode()).digest()),
        title=html.escape(printable(title)),
        scheme="dark" if dark else "light dark",
        style=assets.style(),
        # With "<" escaped, no text of the user's can end the script element.
        payload=json.dumps(payload.content, default=_base64, separators=(",", ":")).replace("<", "\\u003c"),
        script=script,
    )


def write_page(path: str | Path, shown: Presentation, player: Player, description: str) -> str:
    """Save the tour, starting from the player's place. Returns a sentence on what data the page holds."""
    checked_suffix(path, PAGE_SUFFIXES, "a page")
    payload = payload_of(shown, player, description)
    text = page_text(payload, shown.dataset.table.name, shown.scene.dark)
    with atomic_path(path) as draft:
        draft.write_bytes(text.encode())
    return payload.disclosure
