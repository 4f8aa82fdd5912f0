"""Whole experiments, beside the last release. This needs the project's git history."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from benchmarks.measuring import (
    compared,
    compared_processes,
    empty_folder,
    python,
    reported,
)
from tests.release.support import unpack_code

RELEASE = "0.2.0"
COMPARED_METRICS = ("error/r", "error/r_clean", "mse/test")
TWO_PROCESSES = ("hydra/launcher=parallel", "hydra.launcher.n_jobs=2")
ON_PUBLIC_DATA = ("table1", "linear_training", "mlp_training", "preconditioning")
ON_THEIR_OWN_DATA = (
    *("sensitivity", "gradient_ellipses", "covariance_maps", "noise_grid"),
    *("relu_hessian", "mlp_sizes", "truncation", "far_from_optimum"),
    *("noise_floor", "gradient_budget", "whitening"),
)


def default_sweep() -> Iterator[str]:
    """As each Makefile runs it, which for the release is in one process."""
    with _release() as code, empty_folder() as ours, empty_folder() as theirs:
        for work in ("make sweep", "make sweep, finished already"):
            new = python(ours, "pipeline", "experiment=sensitivity", *TWO_PROCESSES)
            old = python(theirs, "pipeline", "experiment=sensitivity", code=code)
            yield compared_processes(work, new, RELEASE, old)
        yield _agreement(ours, theirs)


def table1() -> Iterator[str]:
    experiment = ("experiment=table1", "dataset=bike,housing,wine")
    with _release() as code, empty_folder() as ours, empty_folder() as theirs:
        new = python(ours, "pipeline", *experiment)
        old = python(theirs, "pipeline", *experiment, code=code)
        yield compared_processes("Table 1 without Wave", new, RELEASE, old)
        yield _agreement(ours, theirs)


def paper() -> Iterator[str]:
    """The experiments of `make paper` that the release has too, without Wave."""
    new_total = old_total = 0.0
    with _release() as code, empty_folder() as ours, empty_folder() as theirs:
        for name in (*ON_PUBLIC_DATA, *ON_THEIR_OWN_DATA):
            arguments = [*TWO_PROCESSES, f"experiment={name}"]
            if name in ON_PUBLIC_DATA:
                arguments.append("dataset=bike,housing,wine")
            new = python(ours, "pipeline", *arguments)
            old = python(theirs, "pipeline", *arguments, code=code)
            new_total += new.seconds
            old_total += old.seconds
            yield compared(name, new.seconds, RELEASE, old.seconds)
        yield compared("All of them", new_total, RELEASE, old_total)
        yield f"The store takes {_store_gigabytes(ours):.2f} GB."


@contextmanager
def _release() -> Iterator[Path]:
    """A folder from which that release can be imported."""
    with empty_folder() as folder:
        unpack_code(RELEASE, folder)
        yield folder


def _store_gigabytes(folder: Path) -> float:
    files = [path for path in (folder / "mlruns").rglob("*") if path.is_file()]
    return sum(path.stat().st_size for path in files) / 1e9


def _agreement(ours: Path, theirs: Path) -> str:
    """An exact estimate's r is rounding, so differences below 1e-6 do not count."""
    largest = 0.0
    old_rows = reported(theirs)
    parts = {row.get("part") for row in old_rows}  # a later release may have more
    new_rows = [row for row in reported(ours) if row.get("part") in parts]
    for new, old in zip(new_rows, old_rows, strict=True):
        for metric in COMPARED_METRICS:
            mean, old_mean = float(new[f"{metric} mean"]), float(old[f"{metric} mean"])
            if abs(mean - old_mean) > 1e-6:
                largest = max(largest, abs(mean / old_mean - 1))
            if not largest < 0.01 or math.isnan(mean):
                raise RuntimeError(f"{metric} is {mean}, but was {old_mean}.")
    return f"The means of {', '.join(COMPARED_METRICS)} differ by up to {largest:.2%}."
