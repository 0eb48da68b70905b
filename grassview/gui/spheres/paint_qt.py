"""Painting a sketch with QPainter: for machines without OpenGL, and for SVG and PDF."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF, QRadialGradient

from grassview.base.arrays import Floats
from grassview.render.spheres.sketch import LAMP, Ball, Discs, Polygons, Segments, Shape


def qcolours(colours: Floats) -> list[QColor]:
    return [QColor(*each) for each in np.rint(np.clip(colours, 0, 1) * 255).astype(int).tolist()]


def _ball(painter: QPainter, ball: Ball) -> None:
    centre = QPointF(*ball.centre)
    highlight = centre + QPointF(LAMP[0], -LAMP[1]) * ball.radius * 0.8
    gradient = QRadialGradient(highlight, 1.6 * ball.radius)
    stops = np.linspace(0, 1, 6)
    for stop, colour in zip(
        stops, qcolours(ball.lit + np.outer(stops**1.8, ball.shade - ball.lit)), strict=True
    ):
        gradient.setColorAt(stop, colour)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(gradient)
    painter.drawEllipse(centre, ball.radius, ball.radius)


def _polygons(painter: QPainter, polygons: Polygons) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    for corners, colour in zip(polygons.corners.tolist(), qcolours(polygons.colours), strict=True):
        painter.setBrush(colour)
        painter.drawPolygon(QPolygonF([QPointF(x, y) for x, y in corners]))


def _segments(painter: QPainter, segments: Segments) -> None:
    looks = np.column_stack([segments.colours, segments.widths])
    firsts = np.flatnonzero(np.diff(looks, axis=0, prepend=np.nan).any(axis=1))
    lines = [QLineF(*ends) for ends in segments.ends.reshape(-1, 4).tolist()]
    lasts = np.append(firsts, len(lines))[1:]
    for first, last, colour in zip(firsts, lasts, qcolours(segments.colours[firsts]), strict=True):
        painter.setPen(QPen(colour, segments.widths[first], Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap))
        painter.drawLines(lines[first:last])


def _discs(painter: QPainter, discs: Discs) -> None:
    sizes = np.column_stack([discs.centres, discs.radii - discs.edge_widths / 2, discs.edge_widths]).tolist()
    for (x, y, radius, width), fill, edge in zip(
        sizes, qcolours(discs.fills), qcolours(discs.edges), strict=True
    ):
        painter.setPen(QPen(edge, width) if width > 0.7 else QPen(Qt.PenStyle.NoPen))
        painter.setBrush(fill)
        painter.drawEllipse(QPointF(x, y), radius, radius)


def paint_shapes(painter: QPainter, shapes: list[Shape]) -> None:
    for shape in shapes:
        match shape:
            case Ball():
                _ball(painter, shape)
            case Polygons():
                _polygons(painter, shape)
            case Segments():
                _segments(painter, shape)
            case Discs():
                _discs(painter, shape)
