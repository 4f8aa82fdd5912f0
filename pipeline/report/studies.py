"""Choose what to analyse in any sweep, and put it to `pipeline.analysis`."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from pipeline.analysis import compare, intervals, slope, variance_shares
from pipeline.analysis.seeds import applying
from pipeline.config.layout import Analysis, ExpectedSlope, Layout
from pipeline.config.metrics import is_own, needs_target
from pipeline.report.results import (
    AS_TYPED,
    DATA_KEYS,
    INFINITE,
    Result,
    grids,
    grouped,
    labels_of,
    swept_keys,
    telling_keys,
    without_idle_keys,
)
from pipeline.report.tables import shown_metrics, some_seeds
from pipeline.report.words import heading, listed, spelled
from pipeline.runtime.errors import UserError

CHIEF_METRICS = ("error/r", "mse/test")
ROUNDING = 1e-5  # in float32, a seed's last digits depend on its companions

Row = dict[Any, Any]  # the keys' labels, and the statistics


class Study:
    """One metric on one grid. `where` says which grid, if the sweep has several."""

    def __init__(self, metric: str, where: dict[str, str], grid: list[Result]) -> None:
        self.metric = metric
        self.where = where
        self.title = ", ".join(filter(None, [heading(metric), spelled(where)]))
        self.remarks: list[str] = []
        self.tables: list[tuple[str, str, list[Row]]] = []  # kind, caption and rows
        self.shares: dict[str, float] = {}

        grid, self.idle_keys = without_idle_keys(grid, swept_keys(grid), self._alike)
        if self.idle_keys:
            self.remarks.append(f"It is the same for every {listed(self.idle_keys)}.")
        swept = [key for key in swept_keys(grid) if key not in self.idle_keys]
        self.keys = telling_keys(["sweep", "part", *swept], grid)
        self.settings = {
            name: same[0] for name, same in grouped(grid, self.keys).items()
        }
        values = {key: ",".join(labels_of(key, grid)) for key in self.keys}
        self.about_shares = f"The shares depend on the values swept: {spelled(values)}."

        rows = [
            (*labels, run.seed, run.metrics.get(metric, np.nan))
            for labels, result in self.settings.items()
            for run in result.runs
        ]
        self.runs = pd.DataFrame(rows, columns=[*self.keys, "seed", metric])
        # An infinite value counts as missing, which the tables then say.
        self.runs.loc[self.runs[metric].abs() > INFINITE, metric] = np.nan
        self.log = not (self.runs[metric] <= 0).any()
        if not self.log:
            self.remarks.append("It is not always positive, so it has no logarithm.")

    def analyse(self, wishes: Analysis) -> None:
        if self.runs["seed"].nunique() < 2:
            self.remarks.append("One seed shows nothing. Add 'seed=[0,1,2,3,4]'.")
            return
        rows = intervals(self.runs, self.metric, self.keys, self.log).to_dict("records")
        for row, result in zip(rows, self.settings.values(), strict=True):
            row["remark"] = some_seeds(self.metric, row["seeds"], result.seeds_asked)
        caption = "The geometric mean:" if self.log else "The mean:"
        self.tables.append(("intervals", caption, rows))

        seeds = {self._name_of(row): row["remark"] for row in rows}
        for key in self.keys:
            self._compare(key, self._baseline(key, wishes), seeds)

        parts = {None, *(result.part for result in self.settings.values())}
        theories = [
            one
            for one in wishes.slopes
            if one.metric == self.metric and one.part in parts
        ]
        for expected in theories:
            self._fit_slopes(expected.key, expected)
        for key in self.keys:
            if all(key != expected.key for expected in theories):
                self._fit_slopes(key, None)

        if len(self.keys) > 1:
            try:
                found = variance_shares(self.runs, self.metric, self.keys, self.log)
                self.tables.append(
                    ("shares", self.about_shares, found.to_dict("records"))
                )
                self.shares = dict(found.to_numpy())
            except UserError as hole:
                self.remarks.append(str(hole))

    def others(self, key: str) -> list[str]:
        return [other for other in self.keys if other != key]

    def _alike(self, results: list[Result]) -> bool:
        first, *others = (result.final(self.metric) for result in results)
        return all(
            len(other) == len(first) and np.allclose(other, first, ROUNDING, atol=0)
            for other in others
        )

    def _name_of(self, row: Row) -> tuple[str, ...]:
        return tuple(row[key] for key in self.keys)

    def _keys_at(self, key: str, label: str) -> list[str]:
        """Those that apply where `key` has this value."""
        return applying(self.keys, self.runs[self.runs[key] == label])

    def _baseline(self, key: str, wishes: Analysis) -> str:
        """The experiment's, or else the first value that has no keys of its own."""
        labels = labels_of(key, self.settings.values())
        first = min(labels, key=lambda label: len(self._keys_at(key, label)))
        wanted = wishes.baselines.get(key, first)
        text = AS_TYPED.get(str(wanted), str(wanted))
        for result in self.settings.values():
            if result.label(key) == text or (
                wanted is not None and result.number(key) == wanted
            ):
                return result.label(key)
        self.remarks.append(
            f"No run has the baseline {key}={text}, so {first} is used."
        )
        return first

    def _compare(self, key: str, baseline: str, seeds: dict[Any, str]) -> None:
        """Those settings that differ from another in this key, and in its own keys.

        `seeds` has a remark for each setting that lacks some.
        """
        found = compare(
            self.runs, self.metric, key, baseline, self.others(key), self.log
        )
        absent = set(self.keys) - set(self._keys_at(key, baseline))
        at_baseline = dict.fromkeys(absent, "") | {key: baseline}
        rows = []
        for row in found.to_dict("records"):
            pair = [self._name_of(row), self._name_of(row | at_baseline)]
            if not row[key] or pair[1] not in self.settings:
                continue
            remarks = []
            if any(seeds[name] for name in pair):
                remarks.append(", against ".join(seeds[name] or "all" for name in pair))
            ours, theirs = (
                self.settings[name].number("cost/gradients") for name in pair
            )
            if ours and theirs and ours != theirs:
                remarks.append(f"{ours:,.0f} gradients spent, against {theirs:,.0f}")
            rows.append(
                row | {"key": key, "baseline": baseline, "remark": "; ".join(remarks)}
            )
        if rows:
            effect = "The ratio to" if self.log else "The difference from"
            self.tables.append(("comparisons", f"{effect} {key}={baseline}:", rows))

    def _fit_slopes(self, key: str, expected: ExpectedSlope | None) -> None:
        """Over theory's range, or else the key's positive values if it has three."""
        numbers = {
            one.label(key): one.number(key) or 0 for one in self.settings.values()
        }
        covers = expected.covers if expected else lambda x: x > 0
        numbers = {label: x for label, x in numbers.items() if covers(x)}
        runs = pd.DataFrame({key: []})
        if self.log and key in self.keys:
            runs = self.runs.assign(**{key: self.runs[key].map(numbers)}).dropna()
        values = runs[key].nunique()
        if values < (2 if expected else 3):
            if expected:
                self.remarks.append(f"No slope in {key} can be set beside theory's.")
            return

        others = self.others(key)
        settings = runs[[*others, key]].drop_duplicates().to_numpy()
        points = Counter(tuple(setting[:-1]) for setting in settings)
        asked = max(result.seeds_asked for result in self.settings.values())
        span = f"{key} from {runs[key].min():g} to {runs[key].max():g}"
        rows = slope(runs, self.metric, key, others).to_dict("records")
        for row in rows:
            remarks = []
            if expected:
                remarks.append(f"theory expects {expected.slope:g}".replace("-", "−"))
            if not row["straight"]:
                remarks.append("a straight line does not fit")
            if (count := points[tuple(row[other] for other in others)]) < values:
                remarks.append(f"through {count} of the {values} values")
            if row["seeds"] < asked:
                remarks.append(f"{row['seeds']} of {asked} seeds have every point")
            row |= {"key": key, "range": span, "remark": "; ".join(remarks)}
        self.tables.append(
            ("slopes", f"The slope of log against log, for {span}:", rows)
        )


def studies_of(results: list[Result], layout: Layout) -> list[Study]:
    """Of the experiment's choice or else the chief columns, and of the user's own."""
    wishes = layout.analysis
    shown = shown_metrics(results, layout)
    chief = [name for name in shown if name in CHIEF_METRICS or needs_target(name)]
    metrics = [*(wishes.metrics or chief or shown[:1]), *filter(is_own, shown)]
    metrics += [expected.metric for expected in wishes.slopes]
    studies = [
        Study(metric, where, grid)
        for metric in dict.fromkeys(metrics)
        for where, grid in _grids(results, metric, wishes)
    ]
    for study in studies:
        study.analyse(wishes)
    return studies


def _grids(
    results: list[Result], metric: str, wishes: Analysis
) -> Iterator[tuple[dict[str, str], list[Result]]]:
    """Different data are compared only by relative errors, since their units differ."""
    for part, grid in grids(results).items():
        apart = [key for key in swept_keys(grid) if key in DATA_KEYS]
        if metric.startswith("error/") or wishes.baselines.keys() & apart:
            apart = []
        if part:
            apart.insert(0, "part")
        # A setting that missed its target must stay in sight.
        grid = [result for result in grid if result.has(metric) or needs_target(metric)]
        for labels, of_data in grouped(grid, apart).items():
            yield dict(zip(apart, labels, strict=True)), of_data
