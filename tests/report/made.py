"""Results made by hand, and what a drawn figure shows."""

import itertools

from matplotlib.text import Text

from pipeline.report.figures.draw import house_style
from pipeline.report.figures.lines import draw_lines
from pipeline.report.results import Result
from pipeline.tracking.records import StoredRun

USUAL_PARAMS = {
    "dataset.name": "wine",
    "model.name": "linear",
    "noise.name": "gaussian",
    "training.name": "minibatch",
    "batch_size": "16",
}
RUN_IDS = itertools.count()


class Histories(dict):
    """In place of the store: each run's curves, by the run's id."""

    def curves(self, run):
        return self[run.id]


def result(choices, seeds, notes=(), part="", derived=()):
    """`seeds` has each run's r, or its metrics, each a number or {epoch: number}."""
    store = Histories()
    runs = []
    for seed, metrics in enumerate(seeds):
        if not isinstance(metrics, dict):
            metrics = {"error/r": metrics}
        curves = {
            name: value if isinstance(value, dict) else {1: value}
            for name, value in metrics.items()
        }
        last = {name: curve[max(curve)] for name, curve in curves.items()}
        run_id = str(next(RUN_IDS))
        params = USUAL_PARAMS | choices | dict(derived)
        runs.append(
            StoredRun(run_id, "v", seed, "FINISHED", params, last, list(notes), "")
        )
        store[run_id] = curves
    return Result(store, part, choices, runs)


def grid(axes):
    """Every combination of the keys' values, with two seeds and two epochs.

    The test error and the exact risk depend only on the keys that training reads.
    """
    results = []
    trainings = {}
    for number, values in enumerate(itertools.product(*axes.values()), start=1):
        choices = dict(zip(axes, values, strict=True))
        read = tuple(choices.get(key) for key in ("dataset", "model", "training.lr"))
        training = trainings.setdefault(read, len(trainings) + 1)
        seeds = [
            {
                "error/r": {1: 2 * number + seed, 2: number + seed},
                "risk/estimate": {1: 4 * number + seed, 2: 3 * number + seed},
                "risk/exact": {1: 2 * training + seed, 2: training + seed},
                "mse/test": {1: 6 * training + seed, 2: 5 * training + seed},
            }
            for seed in (0, 0.5)
        ]
        results.append(result(choices, seeds))
    return results


def drawn(figure, results):
    with house_style():
        return draw_lines(figure, results)


def curves_in(axes):
    """The lines through means: not the mark at √n."""
    return [line for line in axes.lines if line.get_transform() == axes.transData]


def words_in(image):
    texts = [text.get_text() for text in image.findobj(Text)]
    return " ".join(" ".join(texts).split())
