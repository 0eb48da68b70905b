"""Dialogs that are only read: about, shortcuts, generators and the certificate."""

import html

import numpy as np
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser

from grassview import __version__
from grassview.analysis.certificate import Certificate
from grassview.catalog.published import BEST_LISTED_DATE
from grassview.catalog.samples import SAMPLES
from grassview.gui.spheres.paint_gl import uses_gl
from grassview.gui.widgets.parts import column, dialog_buttons, formula, having
from grassview.gui.workbench import Workbench

_GESTURES = {
    "On a sphere": {
        "Drag, or arrow keys": "Orbit (with Alt, the keys orbit the right sphere)",
        "Wheel, or + and −": "Zoom",
        "Drag a point, or Shift+arrows": "Move a subspace",
        "Click, Shift+click": "Select one subspace, and a second",
    },
    "In the tour": {
        "Space": "Play or pause",
        "Drag, or B and Enter": "Lasso rows; Shift adds and Ctrl removes",
        "Right-drag, Alt+drag or arrow keys": "Pan",
        "Wheel, or + and −": "Zoom",
        "Drag an axis, or A and arrows": "Steer the view by hand",
        "Click in the legend, or H": "Hide or show a class",
    },
}


def _show(bench: Workbench, title: str, text: str, height: int = 420) -> None:
    dialog = having(QDialog(bench.prompts.parent), windowTitle=title)
    page = having(QTextBrowser(), accessibleName=title, html=text)
    close = dialog_buttons(dialog, QDialogButtonBox.StandardButton.Close)
    dialog.setLayout(column(page, close, margin=10))
    page.document().setDocumentMargin(12)
    dialog.resize(620, height)
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()


def show_about(bench: Workbench) -> None:
    credits = "".join(
        f"<li>{html.escape(sample.title)}: {html.escape(sample.credit)}</li>" for sample in SAMPLES
    )
    _show(
        bench,
        "About grassview",
        f"""<h2>grassview {__version__}</h2>
        <p>After J. H. Conway, R. H. Hardin and N. J. A. Sloane,
        <i>Packing Lines, Planes, etc.: Packings in Grassmannian Spaces</i> (1996, revised 2002).</p>
        <p>Published values are from that paper and from Henry Cohn's table of Grassmannian packings on
        {BEST_LISTED_DATE}. The atlas holds only coordinates that grassview computed.</p>
        <p>Sample data:</p><ul>{credits}</ul>
        <p>MIT licence. Built on Qt for Python (LGPL).
        Spheres are drawn with {"OpenGL" if uses_gl() else "QPainter"}.</p>""",
    )


def show_shortcuts(bench: Workbench) -> None:
    keyed = [action for action in bench.actions.values() if not action.shortcut().isEmpty()]
    native = QKeySequence.SequenceFormat.NativeText
    sections = {
        "Keys": {action.shortcut().toString(native): action.text().replace("&", "") for action in keyed}
    }
    rows = "".join(
        f"<tr><td colspan=2><h3>{title}</h3></td></tr>"
        + "".join(
            f"<tr><td>{html.escape(key)}</td><td>{html.escape(does)}</td></tr>"
            for key, does in entries.items()
        )
        for title, entries in (_GESTURES | sections).items()
    )
    _show(bench, "Mouse and keys", f"<table cellspacing=5>{rows}</table>", 600)


def show_generators(bench: Workbench) -> None:
    structure = bench.document.structure
    assert structure is not None and structure.symmetry is not None
    symmetry = structure.symmetry
    orbits = "<br>".join(" ".join(str(index + 1) for index in orbit) for orbit in symmetry.orbits[:200])
    matrices = "".join(
        f"<pre>{np.array2string(matrix.round(6) + 0.0, max_line_width=400, suppress_small=True)}</pre>"
        for matrix in symmetry.generators
    )
    _show(
        bench,
        "The automorphism group",
        f"""<p>Order {symmetry.order:,}. Each generator is an orthogonal matrix that acts on row vectors, and
        takes every subspace to within {symmetry.error:.1e} of another.</p>
        <h3>Orbits</h3><p>{orbits}</p>
        <h3>Generators</h3>{matrices}""",
    )


def show_certificate(bench: Workbench) -> None:
    def show(certificate: Certificate) -> None:
        first, second = (index + 1 for index in certificate.pair)
        proof = (
            " This equals the bound exactly, so the packing is proved optimal." if certificate.optimal else ""
        )
        _show(
            bench,
            "Certificate",
            f"""<p>In exact rational arithmetic on the stored coordinates, every pair has</p>
            <h3>{formula("d_c²")} ≥ {certificate.decimal()}</h3>
            <p>The closest are subspaces {first} and {second}.{proof}</p>""",
            220,
        )

    bench.editing.certify(show)
