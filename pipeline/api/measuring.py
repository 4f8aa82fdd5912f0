"""Compute further metrics of runs that are finished."""

import math
import os
import re
import warnings
from dataclasses import replace

import pandas as pd

from pipeline.api.rebuilding import RunFiles
from pipeline.api.sweeps import finished_runs, frame_of
from pipeline.config.settings import METRIC_NAME
from pipeline.runtime.errors import UserError
from pipeline.stages.estimate.own import Function, measured
from pipeline.sweep.command import TURN
from pipeline.sweep.manage import stored_manifest
from pipeline.tracking.errors import StoreUnavailable
from pipeline.tracking.runs import add_metrics
from pipeline.tracking.store import Store


def measure(
    sweep: str | None = None,
    /,
    *,
    config_dir: str | os.PathLike[str] | None = None,
    **functions: Function,
) -> pd.DataFrame:
    """Call functions on the last `Point` of each finished run, and log their values.

    Nothing is trained. A second call under the same name replaces the values. Like
    `load`, this calls what the runs' configs name.

    Args:
        sweep: A name or a label, as `results` takes it. By default, the latest sweep.
        config_dir: Where your own modules are now, if they have moved.
        **functions: Each takes a `Point`, and returns a number or a dict of numbers.
            They are logged as `own/NAME`, or as `own/NAME/KEY`.

    Returns:
        What `results` gives, with these columns.

    Raises:
        UserError: A run's point cannot be rebuilt, or a function failed on it. The
            other runs are measured and logged first.
    """
    _check(functions)
    store = Store()
    manifest = stored_manifest(store, sweep, False)
    finished = finished_runs(store, manifest)
    if store.read_only:
        warnings.warn("The store is read-only, so nothing is logged.", stacklevel=2)

    failures: dict[str, UserError] = {}
    for key, run in finished.items():
        try:
            values = _values(RunFiles(store, run, config_dir), functions)
        except StoreUnavailable:
            raise
        except UserError as error:
            failures[run.id] = error
            continue
        if not store.read_only:
            add_metrics(store, run, values)
        finished[key] = replace(run, metrics=run.metrics | values)

    if failures:
        run_id, first = next(iter(failures.items()))
        others = "The others are logged. " if len(failures) < len(finished) else ""
        raise UserError(
            f"Of the sweep's runs, {len(failures)} of {len(finished)} could not be "
            f"measured. {others}Run {run_id}: {first}"
        ) from first
    return frame_of(store, [manifest], finished)


def _check(functions: dict[str, Function]) -> None:
    example = 'Write measure("table1", top_gap=top_gap), for a function of a point.'
    if not functions:
        raise UserError(f"measure was given no function.\n{example}")
    for name, function in functions.items():
        if not callable(function):
            raise UserError(f"{name}={function!r} is no function.\n{example}")
        if not re.fullmatch(METRIC_NAME, name):
            raise UserError(f"{name!r} cannot be the name of a metric.\n{example}")


def _values(files: RunFiles, functions: dict[str, Function]) -> dict[str, float]:
    for name in functions.keys() & files.config.get("metrics", {}).keys():
        raise UserError(
            f"It logged own/{name} while it trained, which must stay as it is.\n"
            "Give your function another name."
        )
    # MLflow cannot delete a metric, so a key that a function no longer gives gets NaN.
    values = {
        metric: math.nan
        for metric in files.run.metrics
        if metric.startswith("own/") and metric.split("/")[1] in functions
    }
    with TURN:
        files.make_importable()
        point = files.point()
        for name, function in functions.items():
            values |= measured(point, name, function)
    return values
