"""What one pair of axes holds: its lines, each from the results that it joins."""

from typing import NamedTuple

import numpy as np

from pipeline.config.layout import Panel
from pipeline.report.results import Array, Result, deviation, grouped
from pipeline.report.words import heading, metric_words

# What a colour or a dash stands for: a title and a label in the legend. These are a key
# and one of its values, or a quantity and one of the metrics that measure it.
Level = tuple[str, str]
Dot = tuple[float, Array, Result]  # an x, the seeds' values there, and whose they are
SHARED = "the same for all"
SAME_TO_ROUNDING = 1e-6


class Line(NamedTuple):
    metric: str
    # (4, points): x, the mean, and the band's two edges. A setting to which x does not
    # apply has one point, with NaN for its x.
    curve: Array
    has_all_seeds: bool  # false if some seed gave no value for some point
    coloured_as: Level
    dashed_as: Level | None

    def coincides_with(self, other: "Line") -> bool:
        return self.curve.shape == other.curve.shape and np.allclose(
            self.curve, other.curve, SAME_TO_ROUNDING, atol=0, equal_nan=True
        )


class Chart(NamedTuple):
    """A panel of the layout, filled with the results of one row and column."""

    panel: Panel
    title: str
    results: list[Result]
    lines: list[Line]
    categories: list[str]  # the values of x, if they are not numbers

    @property
    def metrics(self) -> list[str]:
        return list(dict.fromkeys(line.metric for line in self.lines))


def shown_in(panel: Panel, results: list[Result]) -> list[Result]:
    """The results that have something to show in this panel."""
    results = [
        result
        for result in results
        if panel.part in (None, result.part) and any(map(result.has, panel.y))
    ]
    if panel.x == "epoch":
        return [result for result in results if result.value("training") != "none"]
    if any(result.value(panel.x) for result in results):
        return results
    return [result for result in results if result.has(panel.x)]


def lines_of(
    panel: Panel,
    results: list[Result],
    categories: list[str],
    colour: str | None = None,
    dashed: str | None = None,
) -> list[Line]:
    """A line for each metric and each value of the keys `colour` and `dashed`.

    Colours and dashes that no key takes tell the metrics apart.
    """
    groups = grouped(results, [key for key in (colour, dashed) if key]).values()
    lines = []
    for metric in dict.fromkeys(panel.y):
        as_metric = metric_level(metric)
        own_dashes = as_metric if len(panel.y) > 1 else None
        of_metric = []
        for group in groups:
            coloured_as = _level(colour, group[0]) if colour else as_metric
            dashed_as = _level(dashed, group[0]) if dashed else own_dashes
            for points in filter(None, _joined(group, panel, metric, categories)):
                by_x = [(x, *_mean_and_band(values)) for x, values, _ in points]
                curve = np.transpose(by_x)
                is_whole = all(len(values) == len(of.runs) for _, values, of in points)
                of_metric.append(Line(metric, curve, is_whole, coloured_as, dashed_as))
        if colour and not dashed and len(of_metric) >= len(groups) > 1:
            first = of_metric[0]
            if all(map(first.coincides_with, of_metric)):
                of_metric = [first._replace(coloured_as=(heading(colour), SHARED))]
        lines += of_metric
    return lines


def metric_level(metric: str) -> Level:
    words = metric_words(metric)
    return words.quantity, words.variant


def _level(key: str, result: Result) -> Level:
    return heading(key), result.label(key) or "does not apply"


def _joined(
    results: list[Result], panel: Panel, metric: str, categories: list[str]
) -> list[list[Dot]]:
    """The points of each line. Results are never averaged with each other."""
    results = [result for result in results if result.has(metric)]
    if panel.follows_epochs:
        return [_over_epochs(result, panel.x, metric) for result in results]
    levels: list[list[Dot]] = []
    points: list[Dot] = []
    for result in results:
        x = result.number(panel.x)
        if result.label(panel.x) in categories:
            x = categories.index(result.label(panel.x))
        if x is not None:
            points.append((x, result.final(metric), result))
        elif not result.has(panel.x):
            levels.append([(np.nan, result.final(metric), result)])
    return [*levels, sorted(points, key=lambda point: point[0])]


def _over_epochs(result: Result, x: str, metric: str) -> list[Dot]:
    """Against the epoch, or against the mean of the metric `x` at each epoch."""
    curve = result.curve(metric)
    if x == "epoch":
        return [(epoch, values, result) for epoch, values in curve.items()]
    x_curve = result.curve(x)
    epochs = [epoch for epoch in curve if epoch in x_curve]
    return [(x_curve[epoch].mean(), curve[epoch], result) for epoch in epochs]


def _mean_and_band(values: Array) -> tuple[float, float, float]:
    """The band is one deviation wide, but shows no value beyond any seed's."""
    if not np.isfinite(values).all():
        return np.nan, np.nan, np.nan
    mean = values.mean()
    spread = deviation(values)
    return mean, max(mean - spread, values.min()), min(mean + spread, values.max())
