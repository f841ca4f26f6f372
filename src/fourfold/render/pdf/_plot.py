"""Draws a matplotlib figure on a page of the PDF, as lines, shapes and text that can be searched."""

import math
from typing import Any

import matplotlib.figure
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.font_manager import FontProperties, weight_dict
from matplotlib.path import Path
from matplotlib.transforms import Transform

from fourfold.render.pdf._canvas import POINT, PageCanvas, shown

OPACITIES = {f"A{step}": {"ca": step / 20, "CA": step / 20} for step in range(20)}
_CAPS, _JOINS = ("butt", "round", "projecting"), ("miter", "round", "bevel")
_SEMIBOLD = 600


def draw_plot(canvas: PageCanvas, plot: matplotlib.figure.Figure, width: float, top: float) -> None:
    """Centred, and `width` twips wide."""
    plot.set_dpi(72)
    scale = width / POINT / plot.bbox.width
    x, y = canvas.at((canvas.sheet.text_width - width) / 2, top + POINT * scale * plot.bbox.height)
    canvas.operators.append(f"q {scale:.5f} 0 0 {scale:.5f} {x:.2f} {y:.2f} cm")
    plot.draw(_PlotRenderer(canvas, plot.bbox.width, plot.bbox.height))
    canvas.operators.append("Q")


class _PlotRenderer(RendererBase):
    """matplotlib turns markers and collections into paths, so a renderer needs only paths and text."""

    def __init__(self, canvas: PageCanvas, width: float, height: float) -> None:
        super().__init__()
        self._operators, self._faces, self._size = canvas.operators, canvas.fonts.plots, (width, height)

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self._size

    def draw_path(self, gc: GraphicsContextBase, path: Path, transform: Transform, rgbFace: Any = None) -> None:
        outline = _outline(path, transform)
        if outline and rgbFace is not None:
            self._paint(gc, rgbFace, f"{outline} f")
        if outline and gc.get_linewidth():
            offset, dashes = gc.get_dashes()
            pattern = " ".join(f"{each:.2f}" for each in (() if dashes is None else dashes))  # type: ignore[union-attr,str-bytes-safe]
            pen = f"{gc.get_linewidth():.2f} w {_CAPS.index(gc.get_capstyle())} J {_JOINS.index(gc.get_joinstyle())} j"
            self._paint(gc, gc.get_rgb(), f"{pen} [{pattern}] {offset or 0:.2f} d {outline} S")

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        weight = prop.get_weight()
        face = self._faces[(weight_dict[weight] if isinstance(weight, str) else weight) >= _SEMIBOLD]
        cos, sin, size = math.cos(math.radians(angle)), math.sin(math.radians(angle)), prop.get_size_in_points()
        # matplotlib placed the text by its own measure, which has kerning.
        measured, own = self.get_text_width_height_descent(s, prop, False)[0], size * face.width(s)
        narrowed = min(1, measured / own) if own and s == s.strip() else 1
        self._paint(gc, gc.get_rgb(), shown(s, face, size, (narrowed * cos, narrowed * sin, -sin, cos, x, y)))

    def _paint(self, gc: GraphicsContextBase, color: Any, operators: str) -> None:
        opacity = gc.get_alpha() if gc.get_forced_alpha() or len(color) < 4 else color[3]
        if not opacity:
            return
        rgb = "{:.3f} {:.3f} {:.3f}".format(*color)
        state = [f"{rgb} rg {rgb} RG"]
        if (name := f"A{round(20 * opacity)}") in OPACITIES:
            state.append(f"/{name} gs")
        if (box := gc.get_clip_rectangle()) is not None:
            state.append("{:.2f} {:.2f} {:.2f} {:.2f} re W n".format(*box.bounds))
        self._operators.append(f"q {' '.join(state)} {operators} Q")


def _outline(path: Path, transform: Transform) -> str:
    steps, last = [], [0.0, 0.0]
    for vertices, code in path.iter_segments(transform):
        points = list(vertices)
        if code == Path.CLOSEPOLY:
            steps.append("h")
            continue
        if code == Path.CURVE3:  # PDF has only cubic curves
            control, end = points[:2], points[2:]
            points = [(a + 2 * b) / 3 for a, b in zip([*last, *end], control * 2, strict=True)] + end
        operator = "m" if code == Path.MOVETO else "l" if code == Path.LINETO else "c"
        steps.append(" ".join([*(f"{each:.2f}" for each in points), operator]))
        last = points[-2:]
    return " ".join(steps)
