"""Saving a view as PNG, SVG or PDF, always in the light theme so that it prints well."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QPoint, QRectF, QSizeF
from PySide6.QtGui import QColor, QImage, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QGraphicsView, QWidget

from grassview.base.atomic import atomic_path
from grassview.base.errors import InputError
from grassview.gui.commands.saving import PICTURES
from grassview.gui.widgets.canvas import Canvas
from grassview.gui.workbench import Workbench
from grassview.render.theme import LIGHT

_PNG_SCALE = 3


def _paint(painter: QPainter, widget: QWidget) -> None:
    """pyqtgraph's own SVG exporter fails under Qt 6.12, but its scenes paint on any device."""
    if isinstance(widget, Canvas):
        widget.paint_whole(painter, vector=True)
    elif isinstance(widget, QGraphicsView):
        widget.render(painter, QRectF(widget.rect()), widget.viewport().rect())
    elif any(isinstance(child, Canvas | QGraphicsView) for child in widget.findChildren(QWidget)):
        for child in widget.children():
            if isinstance(child, QWidget) and not child.isHidden():
                painter.save()
                painter.translate(child.pos())
                painter.setClipRect(child.rect())
                _paint(painter, child)
                painter.restore()
    else:
        widget.render(painter, QPoint())


def picture_bytes(figure: QWidget, suffix: str) -> bytes:
    buffer, size = QBuffer(), figure.size()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    device: QImage | QSvgGenerator | QPdfWriter
    if suffix == ".png":
        device = QImage(size * _PNG_SCALE, QImage.Format.Format_RGB32)
        device.setDevicePixelRatio(_PNG_SCALE)
    elif suffix == ".svg":
        device = QSvgGenerator()
        device.setOutputDevice(buffer)
        device.setSize(size)
        device.setViewBox(figure.rect())
        device.setResolution(figure.logicalDpiX())
        device.setTitle("grassview")
    elif suffix == ".pdf":
        device = QPdfWriter(buffer)
        device.setResolution(figure.logicalDpiX())
        inches = QSizeF(size) / figure.logicalDpiX()
        device.setPageSize(QPageSize(inches, QPageSize.Unit.Inch, "", QPageSize.SizeMatchPolicy.ExactMatch))
        device.setPageMargins(QMarginsF())
    else:
        raise InputError(f"a picture is saved as .png, .svg or .pdf, not {suffix or 'without a suffix'}")
    with QPainter(device) as painter:
        painter.fillRect(figure.rect(), QColor(LIGHT.canvas))
        _paint(painter, figure)
    if isinstance(device, QImage):
        device.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def export_figure(bench: Workbench, figure: QWidget, stem: str) -> None:
    path = bench.prompts.file_to_save("Export a picture", stem, PICTURES)
    if path is None:
        return
    theme = bench.document.theme
    bench.document.set_theme(LIGHT)
    try:
        content = picture_bytes(figure, path.suffix.lower())
    finally:
        bench.document.set_theme(theme)

    def write(path: Path, _: object) -> None:
        with atomic_path(path) as draft:
            draft.write_bytes(content)

    bench.saving.write(path, write)
