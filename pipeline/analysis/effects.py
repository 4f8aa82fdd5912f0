"""Intervals, paired comparisons and slopes."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from pipeline.analysis.seeds import (
    Keys,
    applying,
    as_list,
    distinct,
    holm,
    logarithm,
    per_seed,
    t_test,
)
from pipeline.runtime.errors import UserError

POWER = 0.8
TOLERATED_BEND = 0.05  # a line that misses no point by more than about 5% fits


def intervals(
    table: pd.DataFrame,
    metric: str,
    by: Keys = None,
    log: bool = False,
    confidence: float = 0.95,
) -> pd.DataFrame:
    """The metric's mean over seeds in each setting, with a t interval.

    Args:
        table: A row for each run, with a column `seed`. NaN counts as a missing seed.
        metric: The column to analyse, such as `"error/r"`.
        by: The columns that tell the settings apart.
        log: Work in logarithms, which suits errors and risks. The centre is then the
            geometric mean.
        confidence: How often the interval is to hold the truth.

    Returns:
        The `by` columns, `centre`, `low`, `high` and `seeds`. One seed gives no
        interval.

    Raises:
        UserError: A column is absent, or a value is infinite or has no logarithm.
    """
    settings, values = per_seed(table, metric, as_list(by), log)
    found = t_test(values, confidence)
    return settings.join(_interval(found, "centre", log)).join(found["seeds"])


def compare(
    table: pd.DataFrame,
    metric: str,
    key: str,
    baseline: Any,
    by: Keys = None,
    log: bool = False,
    confidence: float = 0.95,
) -> pd.DataFrame:
    """Each value of `key` against the value `baseline`, paired by seed.

    The other arguments are those of `intervals`. Where the baseline has no value for a
    column of `by`, as for your own estimator's keys, it is set against each value.

    Returns:
        The `by` columns and `key`. Then `effect`, which is a ratio with `log` and a
        difference without, between `low` and `high`. `p` is adjusted by Holm's rule
        within this table, and the interval is not. `seeds` counts the pairs.
        `seeds_needed` is about how many would show an effect of this size four times
        in five, as a single comparison.
    """
    by = as_list(by)
    settings, values = per_seed(table, metric, [*by, key], log)
    if pd.isna(baseline) is True:
        is_baseline = settings[key].isna().to_numpy()
    else:
        is_baseline = (settings[key] == baseline).to_numpy()
    if not is_baseline.any():
        raise UserError(
            f"No row has {key}={baseline!r}.\n"
            f"Choose the baseline from {settings[key].unique().tolist()}."
        )

    _, group = distinct(settings, applying(by, settings[is_baseline]))
    baselines = values[is_baseline].set_axis(group[is_baseline])
    partners = baselines.reindex(group[~is_baseline]).to_numpy()
    found = t_test(values[~is_baseline] - partners, confidence)

    compared = settings[~is_baseline].reset_index(drop=True)
    return compared.join(_interval(found, "effect", log)).assign(
        p=holm(found["p"]),
        seeds=found["seeds"],
        seeds_needed=_seeds_needed(found, confidence),
    )


def slope(
    table: pd.DataFrame,
    metric: str,
    key: str,
    by: Keys = None,
    confidence: float = 0.95,
) -> pd.DataFrame:
    """The slope of log `metric` against log `key`: the mean of each seed's own.

    A seed counts only if it has every point. The other arguments are those of
    `intervals`.

    Returns:
        The `by` columns, `slope`, `low`, `high` and `seeds`. Then `p` for a slope of
        zero, adjusted by Holm's rule. `straight` is false where the line clearly misses
        a point by over 5%, so that the slope is only an average over the range.
    """
    by = as_list(by)
    settings, y = per_seed(table, metric, [*by, key], log=True)
    groups, group = distinct(settings, by)
    numbers = pd.to_numeric(settings[key], errors="coerce").where(y.count(axis=1) > 0)
    if numbers.nunique() < 2:
        raise UserError(
            f"A slope needs {metric} at two or more numbers for {key}.\n"
            "Use `compare` for names, and `intervals` for one value."
        )
    x = pd.Series(logarithm(numbers.to_numpy(dtype=float), key)).dropna()
    y = y.loc[x.index]
    group = group[x.index]

    x -= x.groupby(group).transform("mean")
    y -= y.groupby(group).transform("mean", skipna=False)
    squares = (x**2).groupby(group).sum()
    slopes = y.mul(x, axis=0).groupby(group).sum(skipna=False).div(squares, axis=0)
    found = t_test(slopes.reindex(groups.index), confidence)

    misses = t_test(
        y - np.asarray(x)[:, None] * slopes.loc[group].to_numpy(), confidence
    )
    points = np.bincount(group)[group]
    is_clear = misses["p"] * points < 1 - confidence
    is_off = is_clear & (misses["mean"].abs() > TOLERATED_BEND)
    return groups.join(_interval(found, "slope", log=False)).assign(
        seeds=found["seeds"],
        p=holm(found["p"]),
        straight=~groups.index.isin(group[is_off]),
    )


def _interval(found: pd.DataFrame, name: str, log: bool) -> pd.DataFrame:
    interval = found[["mean", "low", "high"]].rename(columns={"mean": name})
    return interval.apply(np.exp) if log else interval


def _seeds_needed(found: pd.DataFrame, confidence: float) -> pd.Series:
    """By the normal law, with Guenther's correction for a t test. Infinite for none."""
    z = special.ndtri((1 + confidence) / 2)
    noise = (found["deviation"] / found["mean"]).mask(found["p"] == 1, np.inf)
    seeds = ((z + special.ndtri(POWER)) * noise) ** 2 + z**2 / 2
    return np.ceil(seeds).clip(lower=2)
