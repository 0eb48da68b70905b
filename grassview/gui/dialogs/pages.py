"""Dialogs that are only read: about, shortcuts, generators, certificate and proof."""

import html
from collections.abc import Mapping

import numpy as np
from PySide6.QtCore import QUrl
from PySide6.QtGui import QImage, QTextDocument
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser, QWidget

from grassview import __version__
from grassview.analysis.certificate import Certificate
from grassview.analysis.existence import Proof
from grassview.analysis.symmetry import Symmetry
from grassview.catalog.published import BEST_LISTED_DATE
from grassview.catalog.samples import SAMPLES
from grassview.gui.spheres.paint_gl import uses_gl
from grassview.gui.widgets.parts import Actions, column, dialog_buttons, formula, having, keys_of

_GESTURES = {
    "On a sphere": {
        "Drag, or arrow keys": "Orbit (with Alt, the keys orbit the right sphere)",
        "Wheel, or + and −": "Zoom",
        "Drag a point, or Shift+arrows": "Move a subspace",
        "Click, Shift+click": "Select one subspace, and a second",
    },
    "Between the two spheres": {
        "Drag a link to another right point": "Swap the partners of two planes",
        "Double-click a link": "Flip its sign",
    },
    "In the tour": {
        "Space": "Play or pause",
        "Drag, or B and Enter": "Lasso rows; Shift adds and Ctrl removes",
        "Right-drag, Alt+drag or arrow keys": "Pan",
        "Wheel, or + and −": "Zoom",
        "Drag an axis, or A and arrows": "Steer the view by hand",
        "Click in the legend, or H": "Hide or show a class",
        "Right-click in the legend": "Choose a class's colour",
        "Drag, Shift+drag in a tour of 3-spaces": "Orbit, and lasso rows",
    },
}


def show_page(
    parent: QWidget, title: str, text: str, height: int = 420, pictures: Mapping[str, QImage] | None = None
) -> None:
    """`text` is HTML, in which an image's source is a key of `pictures`."""
    dialog = having(QDialog(parent), windowTitle=title)
    page = having(QTextBrowser(), accessibleName=title)
    for name, picture in (pictures or {}).items():
        page.document().addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), picture)
    page.setHtml(text)
    close = dialog_buttons(dialog, QDialogButtonBox.StandardButton.Close)
    dialog.setLayout(column(page, close, margin=10))
    page.document().setDocumentMargin(12)
    dialog.resize(800 if pictures else 620, height)
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()


def show_about(parent: QWidget) -> None:
    credits = "".join(
        f"<li>{html.escape(sample.title)}: {html.escape(sample.credit)}</li>" for sample in SAMPLES
    )
    show_page(
        parent,
        "About grassview",
        f"""<h2>grassview {__version__}</h2>
        <p>After J. H. Conway, R. H. Hardin and N. J. A. Sloane,
        <i>Packing Lines, Planes, etc.: Packings in Grassmannian Spaces</i> (1996, revised 2002).</p>
        <p>Published values are from that paper and from Henry Cohn's table of Grassmannian packings on
        {BEST_LISTED_DATE}. Complex ones are from Jasper, King and Mixon's Game of Sloanes (CC BY 4.0) and
        from the Grassbox toolbox. The atlas holds only coordinates that grassview computed.</p>
        <p>Sample data:</p><ul>{credits}</ul>
        <p>MIT licence. Built on Qt for Python (LGPL).
        Spheres are drawn with {"OpenGL" if uses_gl() else "QPainter"}.</p>""",
    )


def show_shortcuts(parent: QWidget, actions: Actions) -> None:
    keys = {keys_of(each): each.text().replace("&", "") for each in actions.values() if each.shortcuts()}
    rows = "".join(
        f"<tr><td colspan=2><h3>{title}</h3></td></tr>"
        + "".join(
            f"<tr><td>{html.escape(key)}</td><td>{html.escape(does)}</td></tr>"
            for key, does in entries.items()
        )
        for title, entries in (_GESTURES | {"Keys": keys}).items()
    )
    show_page(parent, "Mouse and keys", f"<table cellspacing=5>{rows}</table>", 600)


def show_generators(parent: QWidget, symmetry: Symmetry) -> None:
    orbits = "<br>".join(" ".join(str(index + 1) for index in orbit) for orbit in symmetry.orbits[:200])
    matrices = "".join(
        f"<pre>{np.array2string(matrix.round(6) + 0.0, max_line_width=400, suppress_small=True)}</pre>"
        for matrix in symmetry.generators
    )
    show_page(
        parent,
        "The automorphism group",
        f"""<p>Order {symmetry.order:,}. Each generator is an orthogonal matrix that acts on row vectors, and
        takes every subspace to within {symmetry.error:.1e} of another.</p>
        <h3>Orbits</h3><p>{orbits}</p>
        <h3>Generators</h3>{matrices}""",
    )


def show_proof(parent: QWidget, proof: Proof) -> None:
    reason = formula(proof.reason.removeprefix("not proved: "))
    heading = "Proved optimal" if proof.proved else "Not proved"
    show_page(parent, "Proof", f"<h3>{heading}</h3><p>{reason[:1].upper()}{reason[1:]}.</p>", 220)


def show_certificate(parent: QWidget, certificate: Certificate) -> None:
    first, second = (index + 1 for index in certificate.pair)
    proof = " This equals the bound exactly, so the packing is proved optimal." if certificate.optimal else ""
    show_page(
        parent,
        "Certificate",
        f"""<p>In exact rational arithmetic on the stored coordinates, every pair has</p>
        <h3>{formula("d_c²")} ≥ {certificate.decimal()}</h3>
        <p>The closest are subspaces {first} and {second}.{proof}</p>""",
        220,
    )
