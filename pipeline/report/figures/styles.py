"""What each line looks like. Within a figure, a colour or a dash has one meaning.

The first six colours are Okabe and Ito's and the rest are Paul Tol's, both chosen for
colour-blind readers.
"""

import itertools
from collections.abc import Sequence
from typing import Any

from matplotlib import colormaps
from matplotlib.colors import to_hex

from pipeline.report.figures.charts import SHARED, Chart, Level, Line, metric_level
from pipeline.report.figures.sheet import Legend

BLUE = "#0072B2"
ORANGE = "#E69F00"
GREEN = "#009E73"
RED = "#D55E00"
PINK = "#CC79A7"
SKY = "#56B4E9"
INDIGO = "#332288"
OLIVE = "#999933"
WINE = "#882255"
BROWN = "#663333"
GREY = "#777777"
BLACK = "#000000"
PALETTE = (BLUE, ORANGE, GREEN, RED, PINK, SKY, INDIGO, OLIVE, WINE, GREY, BROWN)

# These noises, and these variants of config/metrics.py, look the same in every figure.
USUAL_COLOURS = {
    "gaussian": BLUE,
    "sign": PINK,
    "paired": GREEN,
    "none": ORANGE,
    "noisy targets": BLUE,
    "90% bound": SKY,
    "clean targets": ORANGE,
    "clean targets × n": RED,
    "test": INDIGO,
    "estimated": PINK,
    "debiased": GREEN,
    "exact": BLACK,
    SHARED: BLACK,
}
# Each as lengths of ink and gap, with the marker that goes with it.
STROKES = (
    ("-", "o"),
    ((0, (4, 2)), "s"),
    ((0, (1, 1.4)), "^"),
    ((0, (5, 1.5, 1, 1.5)), "D"),
    ((0, (8, 2)), "v"),
    ((0, (3, 1, 1, 1, 1, 1)), "P"),
    ((0, (1, 3)), "X"),
    ((0, (2, 4)), "*"),
)
SOLID = STROKES[0]
USUAL_STROKES = {"noisy targets": SOLID, "test": SOLID, "exact": SOLID}


class Styles:
    """The styles of all the lines of one figure, as matplotlib's arguments."""

    def __init__(self, charts: list[Chart]) -> None:
        self.charts = charts
        lines = [line for chart in charts for line in chart.lines]
        coloured = list(dict.fromkeys(line.coloured_as for line in lines))
        palette: Sequence[str] = PALETTE
        if sum(label not in USUAL_COLOURS for _, label in coloured) > len(PALETTE):
            shades = colormaps["viridis"].resampled(len(coloured))
            palette = [to_hex(shades(index)) for index in range(len(coloured))]
        self.colours = _assigned(coloured, USUAL_COLOURS, palette)
        dashed = [line.dashed_as for line in lines if line.dashed_as]
        self.strokes = _assigned(dashed, USUAL_STROKES, STROKES)

    def of(self, line: Line) -> dict[str, Any]:
        return self._style(line.coloured_as, line.dashed_as)

    def legend(self) -> Legend:
        """Without a metric that is alone in its chart, whose axis says what it is."""
        told = set()
        for chart in self.charts:
            has_one_metric = len(chart.metrics) == 1
            for line in chart.lines:
                levels = {line.coloured_as, line.dashed_as}
                if has_one_metric:
                    levels.discard(metric_level(line.metric))
                told |= levels
        only_curves = all(chart.panel.follows_epochs for chart in self.charts)
        legend: Legend = {}
        for level in self.colours | self.strokes:
            if level and level in told:
                style = self._style(level, level)
                if only_curves:
                    del style["marker"]
                title, label = level
                legend.setdefault(title, {})[label] = style
        return legend

    def _style(self, coloured_as: Level, dashed_as: Level | None) -> dict[str, Any]:
        dashes, marker = self.strokes.get(dashed_as, SOLID)
        colour = self.colours.get(coloured_as, GREY)
        return {"color": colour, "linestyle": dashes, "marker": marker}


def _assigned(
    levels: list[Level], usual: dict[str, Any], choices: Sequence[Any]
) -> dict[Level | None, Any]:
    """For each level its usual look, or else the next one that no other level has."""
    taken = [usual.get(label) for _, label in levels]
    free = itertools.cycle(choice for choice in choices if choice not in taken)
    return {level: usual.get(level[1]) or next(free) for level in dict.fromkeys(levels)}
