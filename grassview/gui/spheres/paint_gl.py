"""Painting sketches with OpenGL.

They are drawn off screen and read back, rather than in a GL widget. So a driver that fails costs only
a change to QPainter, never a black window, and the other views are not composited through GL.
"""

import ctypes
import logging
import os
from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PySide6.QtCore import QSize
from PySide6.QtGui import QGuiApplication, QImage, QOffscreenSurface, QOpenGLContext
from PySide6.QtOpenGL import QOpenGLFramebufferObject, QOpenGLShader, QOpenGLShaderProgram

from grassview.base.arrays import Floats
from grassview.render.spheres.sketch import LAMP, Ball, Discs, Polygons, Segments, Shape, Sketch

logger = logging.getLogger(__name__)
Vertices = NDArray[np.float32]
# Each attribute is a vec4: pixel and offset from the shape's middle; size and edge width; and two colours.
_ATTRIBUTES = ("place", "form", "fill", "edge")
_QUAD = np.array([(-1, -1), (1, -1), (1, 1), (-1, -1), (1, 1), (-1, 1)], dtype=np.float32)

_VERTEX = """
attribute highp vec4 place, form, fill, edge;
uniform highp vec2 size;
varying highp vec2 v_offset, v_form;
varying highp vec4 v_fill, v_edge;
void main() {
    v_offset = place.zw; v_form = form.xy; v_fill = fill; v_edge = edge;
    gl_Position = vec4(2.0 * place.xy / size - 1.0, 0.0, 1.0);
}
"""
_FRAGMENT = """
uniform highp float ratio;
varying highp vec2 v_offset, v_form;
varying highp vec4 v_fill, v_edge;
highp float inside(highp float depth) { return clamp(depth * ratio + 0.5, 0.0, 1.0); }
highp float lit() {
    highp vec2 flat_part = vec2(v_offset.x, -v_offset.y) / v_form.x;
    return dot(vec3(flat_part, sqrt(max(0.0, 1.0 - dot(flat_part, flat_part)))), vec3(LAMP));
}
void main() {
    highp vec4 colour = v_fill;
    BODY
    gl_FragColor = colour.bgra;
}
""".replace("LAMP", ", ".join(map(str, LAMP)))
# A program for each kind of shape: without a GPU, one program for all costs several times as much a pixel.
_BODIES = {
    Polygons: "",
    Segments: "colour.a *= inside(v_form.x - abs(v_offset.y));",
    Ball: """
        colour = mix(v_edge, v_fill, smoothstep(-0.55, 1.1, lit()));
        colour.a *= inside(v_form.x - length(v_offset));
    """,
    Discs: """
        colour.rgb *= 0.94 + 0.09 * lit();
        colour = mix(colour, v_edge, inside(length(v_offset) - v_form.x + v_form.y));
        colour.a *= inside(v_form.x - length(v_offset));
    """,
}
# An octagon round the unit circle, as triangles, which spares the corners of a square.
_OCTAGON = np.array([(np.cos(k * np.pi / 4), np.sin(k * np.pi / 4)) for k in range(8)]) / np.cos(np.pi / 8)
_ROUND = _OCTAGON[[corner for k in range(1, 7) for corner in (0, k, k + 1)]]


def _vertices(
    places: Floats, offsets: ArrayLike, size: ArrayLike, rim: ArrayLike, fill: Floats, edge: Floats
) -> Vertices:
    """`places` and `offsets` are (K, V, 2), and the rest have a value for each of the K shapes."""
    each = np.zeros((len(places), 16), np.float32)
    each[:, 4] = size
    each[:, 5] = rim
    each[:, 8:12] = fill
    each[:, 12:16] = edge
    out = each.repeat(places.shape[1], axis=0)
    out[:, 0:2] = places.reshape(-1, 2)
    out[:, 2:4] = np.reshape(offsets, (-1, 2))
    return out


def _triangles(shape: Shape) -> Vertices:
    match shape:
        case Ball(centre, radius, lit, shade):
            offsets = _ROUND[None] * (radius + 1)
            return _vertices(centre + offsets, offsets, radius, 0, lit, shade)
        case Discs(centres, radii, fills, edges, widths):
            offsets = _QUAD * (radii[:, None, None] + 1)
            return _vertices(centres[:, None] + offsets, offsets, radii, widths, fills, edges)
        case Segments(ends, colours, widths):
            along = ends[:, 1] - ends[:, 0]
            reach = widths / 2 + 0.6
            across = along[:, ::-1] * [1, -1] * (reach / (np.hypot(*along.T) + 1e-9))[:, None]
            places = ends[:, (_QUAD[:, 0] > 0).astype(int)] + _QUAD[:, 1:] * across[:, None]
            return _vertices(places, _QUAD * reach[:, None, None], widths / 2, 0, colours, colours)
        case Polygons(corners, colours):
            middles = np.broadcast_to(corners.mean(axis=1, keepdims=True), corners.shape)
            fans = np.stack([middles, corners, np.roll(corners, 1, axis=1)], axis=2)
            return _vertices(
                fans.reshape(len(corners), 3 * corners.shape[1], 2), (0, 0), 0, 0, colours, colours
            )


def _program(body: str) -> QOpenGLShaderProgram:
    program = QOpenGLShaderProgram()
    program.addShaderFromSourceCode(QOpenGLShader.ShaderTypeBit.Vertex, _VERTEX)
    program.addShaderFromSourceCode(QOpenGLShader.ShaderTypeBit.Fragment, _FRAGMENT.replace("BODY", body))
    for location, name in enumerate(_ATTRIBUTES):
        program.bindAttributeLocation(name, location)
    if not program.link():
        raise RuntimeError(program.log())
    return program


class GLPainter:
    """Raises `RuntimeError` where OpenGL does not work."""

    def __init__(self) -> None:
        self._surface, self._context = QOffscreenSurface(), QOpenGLContext()
        self._surface.create()
        if not (self._context.create() and self._context.makeCurrent(self._surface)):
            raise RuntimeError("no OpenGL context")
        import OpenGL

        OpenGL.ERROR_CHECKING = False
        from OpenGL.raw.GL.VERSION import GL_1_1, GL_1_5, GL_2_0

        self._gl, self._buffers, self._shaders = GL_1_1, GL_1_5, GL_2_0
        self._programs = {kind: _program(body) for kind, body in _BODIES.items()}
        self._buffer = np.zeros(1, np.uint32)
        GL_1_5.glGenBuffers(1, self._buffer)
        self._targets: dict[tuple[int, int], QOpenGLFramebufferObject] = {}

    def _target(self, width: int, height: int) -> QOpenGLFramebufferObject:
        if (width, height) not in self._targets:
            if len(self._targets) > 3:
                self._targets.clear()
            self._targets[width, height] = QOpenGLFramebufferObject(QSize(width, height))
        return self._targets[width, height]

    def image(self, sketches: list[Sketch], size: QSize, ratio: float, background: Floats) -> QImage:
        gl, shaders = self._gl, self._shaders
        width, height = round(size.width() * ratio), round(size.height() * ratio)
        if not (self._context.makeCurrent(self._surface) and self._target(width, height).bind()):
            raise RuntimeError("the OpenGL context is lost")
        gl.glViewport(0, 0, width, height)
        gl.glDisable(gl.GL_SCISSOR_TEST)
        gl.glClearColor(*background[[2, 1, 0, 3]])
        gl.glClear(gl.GL_COLOR_BUFFER_BIT)
        gl.glEnable(gl.GL_SCISSOR_TEST)
        gl.glEnable(gl.GL_BLEND)
        self._context.functions().glBlendFuncSeparate(gl.GL_SRC_ALPHA, gl.GL_ONE_MINUS_SRC_ALPHA, 0, 1)
        for program in self._programs.values():
            program.bind()
            shaders.glUniform2f(program.uniformLocation("size"), width / ratio, height / ratio)
            shaders.glUniform1f(program.uniformLocation("ratio"), ratio)
        array = self._buffers.GL_ARRAY_BUFFER
        self._buffers.glBindBuffer(array, int(self._buffer[0]))
        for location in range(len(_ATTRIBUTES)):
            shaders.glEnableVertexAttribArray(location)
            shaders.glVertexAttribPointer(location, 4, gl.GL_FLOAT, False, 64, ctypes.c_void_p(16 * location))
        for sketch in sketches:
            gl.glScissor(*(round(edge * ratio) for edge in sketch.box))
            for shape in sketch.shapes:
                if len(vertices := _triangles(shape)):
                    self._programs[type(shape)].bind()
                    self._buffers.glBufferData(array, vertices.nbytes, vertices, self._buffers.GL_STREAM_DRAW)
                    gl.glDrawArrays(gl.GL_TRIANGLES, 0, len(vertices))
        # The shader draws upside down and swaps red with blue, so that the bytes come back as the screen
        # wants them, and Qt need not convert them.
        image = QImage(width, height, QImage.Format.Format_RGB32)
        gl.glReadPixels(
            0, 0, width, height, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, np.frombuffer(image.bits(), np.uint8)
        )
        if image.pixelColor(0, 0).alpha() != 255 or self._context.functions().glGetError():
            raise RuntimeError("OpenGL did not draw")
        image.setDevicePixelRatio(ratio)
        return image


class _Backend:
    def __init__(self) -> None:
        self.painter: GLPainter | None = None
        # Under these platforms, asking for a context can crash.
        if not os.getenv("GRASSVIEW_NO_GL") and QGuiApplication.platformName() not in (
            "offscreen",
            "minimal",
        ):
            self.attempt(lambda: setattr(self, "painter", GLPainter()))

    def attempt(self, draw: Callable[[], QImage | None]) -> QImage | None:
        try:
            return draw()
        except Exception:
            logger.warning("OpenGL failed, so spheres are drawn with QPainter", exc_info=True)
            self.painter = None
            return None


_backend = cache(_Backend)


def uses_gl() -> bool:
    return _backend().painter is not None


def gl_image(sketches: list[Sketch], size: QSize, ratio: float, background: Floats) -> QImage | None:
    """The sketches on an opaque background, or None where OpenGL does not work."""
    painter = _backend().painter
    return _backend().attempt(lambda: painter.image(sketches, size, ratio, background)) if painter else None
