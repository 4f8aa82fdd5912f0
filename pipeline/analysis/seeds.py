"""One number for each setting and seed, and Student's t over the seeds."""

import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import special  # scipy.stats has the same, and takes a second to import

from pipeline.runtime.errors import UserError

Array = NDArray[np.float64]
Keys = str | Sequence[str] | None


def as_list(keys: Keys) -> list[str]:
    return [keys] if isinstance(keys, str) else list(keys or [])


def per_seed(
    table: pd.DataFrame, metric: str, keys: list[str], log: bool
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The settings, (settings, keys), and their values, (settings, seeds).

    A value is NaN where the seed has none. Where `keys` leave a seed several rows, it
    has their mean, unless it lacks one of them.
    """
    for column in ["seed", metric, *keys]:
        if column not in table:
            raise UserError(
                f"The table has no column {column}.\n"
                f"Choose from {', '.join(map(str, table.columns))}."
            )
    values = table[metric].to_numpy(dtype=float)
    if np.isinf(values).any():
        raise UserError(f"{metric} is infinite in some rows.\nLeave them out.")
    if log:
        values = logarithm(values, metric)

    settings, setting_of_row = distinct(table, keys)
    cells = pd.Series(values).groupby([setting_of_row, table["seed"].to_numpy()])
    counts = cells.count().unstack(fill_value=0)
    most = counts.to_numpy().max(initial=0)
    if most > 1:
        warnings.warn(
            f"A seed has {most} rows for one setting. They are averaged, and a seed "
            "with fewer is left out. To keep them apart, add the other keys to `by`.",
            stacklevel=3,
        )
    return settings, cells.mean().unstack().where(counts == most)


def logarithm(values: Array, name: str) -> Array:
    if (values <= 0).any():
        raise UserError(
            f"{name} is zero or negative in some rows, and has no logarithm there.\n"
            "Leave those settings out, or compare plain values, with log=False."
        )
    return np.log(values)


def distinct(
    table: pd.DataFrame, keys: list[str]
) -> tuple[pd.DataFrame, NDArray[np.integer]]:
    """The combinations of the keys' values as they first occur, and each row's."""
    numbers: NDArray[np.integer] = np.zeros(len(table), dtype=int)
    if keys:
        numbers = table.groupby(keys, sort=False, dropna=False).ngroup().to_numpy()
    _, first_rows = np.unique(numbers, return_index=True)
    return table[keys].iloc[first_rows].reset_index(drop=True), numbers


def applying(keys: list[str], table: pd.DataFrame) -> list[str]:
    """The keys that have a value in some row, which is neither NaN nor empty."""
    return [key for key in keys if table[key].dropna().ne("").any()]


def t_test(values: pd.DataFrame, confidence: float) -> pd.DataFrame:
    """For each row of (rows, seeds), the mean, its interval, and p for a mean of 0.

    One seed gives no interval and no p.
    """
    if not 0 < confidence < 1:
        raise UserError(f"confidence={confidence} is no probability.\nTry 0.95.")
    seeds = values.count(axis=1)
    mean = values.mean(axis=1)
    deviation = values.std(axis=1)
    error = deviation / np.sqrt(seeds)
    margin = special.stdtrit(seeds - 1, (1 + confidence) / 2) * error
    t = (mean / error).mask((mean == 0) & (error == 0), 0)
    columns = {
        "mean": mean,
        "low": mean - margin,
        "high": mean + margin,
        "p": 2 * special.stdtr(seeds - 1, -t.abs()),
        "seeds": seeds,
        "deviation": deviation,
    }
    return pd.DataFrame(columns).reset_index(drop=True)


def holm(p: pd.Series) -> pd.Series:
    """Holm's adjustment: the smallest p times their number, the next times one less."""
    ordered = p.dropna().sort_values()
    adjusted = ordered * np.arange(len(ordered), 0, -1)
    return adjusted.cummax().clip(upper=1).reindex(p.index)
