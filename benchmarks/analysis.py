"""What the analysis adds to a report."""

import itertools
from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.measuring import empty_folder, timed
from pipeline.config.layout import Layout
from pipeline.report.figures.draw import draw_figures
from pipeline.report.findings import analysis_files, findings_of
from pipeline.report.results import Result
from pipeline.report.studies import studies_of
from pipeline.tracking.records import StoredRun
from pipeline.tracking.store import Store

KEYS = ("k", "batch_size", "noise.scale")
SHAPES = {(10, 5, 4): 100, (20, 10, 10): 10}  # the values of each key, and the seeds


def of_many_runs() -> Iterator[str]:
    """On made-up runs, since reading the store is the same without the analysis."""
    for shape, seeds in SHAPES.items():
        results = _made_up(shape, seeds)
        ((seconds, _),) = timed(partial(_analyse, results), repeats=3)
        yield (
            f"The analysis of {len(results):,} settings with {seeds} seeds, for two "
            f"metrics and with effects.png: {seconds:.2g} s."
        )


def _analyse(results: list[Result]) -> None:
    studies = studies_of(results, Layout(name="many"))
    analysis_files(findings_of(studies), studies)
    with empty_folder() as folder:
        names, problems = draw_figures({}, results, folder, studies=studies)
    if names != ["effects"]:
        raise RuntimeError(f"effects.png was not drawn: {problems}")


def _made_up(shape: tuple[int, ...], seeds: int) -> list[Result]:
    generator = np.random.default_rng(0)
    store = Store.__new__(Store)  # final values are all that is read
    results = []
    for values in itertools.product(*(range(1, count + 1) for count in shape)):
        params = dict(zip(KEYS, map(str, values), strict=True))
        runs = []
        for seed in range(seeds):
            r, mse = generator.lognormal(-0.5 * np.log(values[0]), 0.3, size=2)
            metrics = {"error/r": r, "mse/test": mse, "cost/gradients": values[0]}
            run_id = f"{values} {seed}"
            runs.append(
                StoredRun(run_id, "", seed, "FINISHED", params, metrics, [], "")
            )
        results.append(Result(store, "", params, runs))
    return results
