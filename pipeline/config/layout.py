"""How a sweep is shown: its figures, its table's columns and its analysis."""

import difflib
import math
from collections.abc import Collection, Iterable, Iterator
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field

from pipeline.config.keys import flattened
from pipeline.config.metrics import METRICS, is_own
from pipeline.config.settings import Section

# What `evaluation.matrices=true` stores.
MATRICES = ("hessian", "noisy_hessian", "estimate", "clean")


class Panel(Section):
    """What one pair of axes shows. A figure repeats it for each row and column."""

    y: list[str]  # metrics, or for a heat map a matrix or the two to subtract
    x: str = "epoch"  # or a config key, or a metric
    along: str | None = None  # if x is a metric, the key that moves along it, or epoch
    part: str | None = None
    log: Literal["", "x", "y", "xy"] = ""
    floor: float | None = None  # of a logarithmic y axis
    title: str = ""

    @property
    def follows_epochs(self) -> bool:
        return "epoch" in (self.x, self.along)


class Figure(Section):
    """One image. Swept keys that it does not name get a colour, a row or a column."""

    kind: Literal["lines", "heat_maps", "ellipses"] = "lines"
    panels: list[Panel] = Field(default_factory=list)
    rows: str | None = None  # a key with a row for each of its values
    columns: str | None = None
    colour: str | None = None  # the key that sets the colour of a line
    dashed: str | None = None  # the key that sets its dashes
    wrap: int = 5  # the most panels side by side


class Published(Section):
    """The paper's values for the settings that have these params."""

    where: dict[str, str]
    values: dict[str, str]


class ExpectedSlope(Section):
    """Theory's slope of the metric's logarithm against the key's."""

    key: str
    slope: float
    range: tuple[float, float] | None = None  # the key's values for which it holds
    metric: str = "error/r"
    part: str | None = None

    def covers(self, value: float) -> bool:
        low, high = self.range or (0, math.inf)
        return value > 0 and low <= value <= high


class Analysis(Section):
    """What the statistics over seeds are of, where the usual choices will not do."""

    metrics: list[str] = Field(default_factory=list)
    # By key, the value that the others are compared with.
    baselines: Annotated[dict[str, Any], AfterValidator(flattened)] = Field(
        default_factory=dict
    )
    slopes: list[ExpectedSlope] = Field(default_factory=list)


class Layout(Section):
    """The part of an experiment file that says how its results are shown."""

    name: Annotated[str, Field(min_length=1, max_length=200)]
    figures: dict[Annotated[str, Field(pattern=r"^[\w-]+$")], Figure] = Field(
        default_factory=dict
    )
    columns: list[str] = Field(default_factory=list)  # the metrics in the printed table
    paper: list[Published] = Field(default_factory=list)
    analysis: Analysis = Analysis()


# A name that a layout uses, what it should be a name of, and where it stands.
Mention = tuple[str, str, str]


def unknown_names(
    layout: Layout,
    keys: Iterable[str],
    parts: Iterable[str],
    metrics: Iterable[str] = (),
) -> list[str]:
    """A warning for each name in `layout` that stands for nothing.

    `keys` are the dotted keys of the sweep's settings, and `parts` the names of its
    parts. `metrics` are those that its runs are known to log beyond the usual ones.
    """
    known_keys = {"part", "sweep"}
    for key in keys:
        group = key.partition(".")[0]
        known_keys |= {key, group}
    known_metrics = {*METRICS, *metrics}
    known: dict[str, Collection[str]] = {
        "metric": known_metrics,
        "key": known_keys,
        "key or metric": {"epoch", *known_keys, *known_metrics},
        "part": set(parts),
        "matrix": MATRICES,
    }
    warnings = []
    for name, kind, place in dict.fromkeys(mentions(layout)):
        may_be_logged = is_own(name) and "metric" in kind
        if name not in known[kind] and not may_be_logged:
            warnings.append(
                f"{place} names {name}, which is no {kind} of this sweep, and so "
                f"cannot be shown. {_suggestion(name, known[kind])}"
            )
    return warnings


def mentions(layout: Layout) -> Iterator[Mention]:
    """Every name of a metric, key, part or matrix in `layout`."""
    for metric in layout.columns:
        yield metric, "metric", "experiment.columns"
    for published in layout.paper:
        for key in published.where:
            yield key, "key", "experiment.paper"
        for metric in published.values:
            yield metric, "metric", "experiment.paper"
    for name, figure in layout.figures.items():
        yield from _mentions_in_figure(figure, f"experiment.figures.{name}")
    yield from _mentions_in_analysis(layout.analysis, "experiment.analysis")


def _mentions_in_analysis(analysis: Analysis, place: str) -> Iterator[Mention]:
    for metric in analysis.metrics:
        yield metric, "metric", place
    for key in analysis.baselines:
        yield key, "key", place
    for expected in analysis.slopes:
        yield expected.key, "key", place
        yield expected.metric, "metric", place
        if expected.part:
            yield expected.part, "part", place


def _mentions_in_figure(figure: Figure, place: str) -> Iterator[Mention]:
    for key in (figure.rows, figure.columns, figure.colour, figure.dashed):
        if key:
            yield key, "key", place
    for panel in figure.panels:
        yield panel.x, "key or metric", place
        for name in panel.y:
            yield name, "metric" if figure.kind == "lines" else "matrix", place
        if panel.along and panel.along != "epoch":
            yield panel.along, "key", place
        if panel.part:
            yield panel.part, "part", place


def _suggestion(name: str, known: Collection[str]) -> str:
    """The name that `name` is the end of, as `lr` is, or else the most similar one."""
    options = sorted(filter(None, known))
    if not options:
        return "Remove it."
    nearest = [
        option for option in options if option.endswith((f".{name}", f"/{name}"))
    ]
    if not nearest:
        nearest = difflib.get_close_matches(name, options, n=1, cutoff=0)
    return f"Did you mean {' or '.join(nearest)}?"
