"""Which seeds go together: as many as fit, and fewer after an error."""

import traceback
from collections.abc import Callable
from itertools import groupby

import torch

from pipeline.config.settings import CompleteSettings
from pipeline.curvature.bound.sample import MOST_ELEMENTS
from pipeline.data.build import build_dataset
from pipeline.data.dataset import Dataset
from pipeline.models import build_model
from pipeline.runtime import memory
from pipeline.runtime.errors import Diverged, UserError, is_disk_full
from pipeline.runtime.workers import OutOfStep
from pipeline.stages.estimate.spans import SPAN_ELEMENTS
from pipeline.stages.preprocess import Problem
from pipeline.stages.runs import Runs
from pipeline.stages.train import method_class
from pipeline.stages.trained import Trained

RESAMPLES_AND_SPARE = 400  # numbers for each gradient or parameter, in the bootstrap
OUT_OF_MEMORY = (
    "One seed alone does not fit in the device's memory. Use estimator=diagonal, a "
    "smaller k, fewer estimator.passes, a smaller model, or device=cpu."
)

Measure = Callable[[Problem, Trained, Runs], None]


def seeds_to_train_together(
    settings: CompleteSettings, path_length: int, device: torch.device
) -> int:
    method = method_class(settings.training)
    # A strength that is taken from the residuals, and a `Point`, are of one seed.
    is_by_seed = settings.noise.inherent_std == "auto" or settings.estimator.own_keys
    if not method.stacks(settings.training) or (method.reads_noise and is_by_seed):
        return 1
    dataset = build_dataset(settings.dataset)
    module = build_model(settings.model, dataset.features, dataset.outputs, 0)
    size = sum(value.numel() for value in module.parameters())
    needed = training_bytes(settings, dataset, size, path_length)
    return memory.seeds_that_fit(needed, device)


def in_parts(
    measure: Measure, problem: Problem, trained: Trained, due: list[Runs]
) -> None:
    """`measure` each setting's running seeds, as many at a time as memory allows.

    After an error, each half is tried alone. So a seed fails only by itself.
    """
    selected: dict[range, tuple[Problem, Trained]] = {}  # for all settings to share

    def needs_halving(runs: Runs, part: range) -> bool:
        """Measure these seeds. A lone one fails for an error."""
        seeds = slice(part.start, part.stop)
        if part not in selected:
            selected[part] = (problem.select(seeds), trained.select(seeds))
        try:
            measure(*selected[part], runs)
        except (Exception, SystemExit) as error:
            if is_disk_full(error) or not _leaves_workers_in_step(error, problem):
                raise
            if memory.is_out_of_memory(error):
                selected.clear()
            if len(part) > 1:
                return True
            runs.fail(problem.seeds[part.start], _reason(error, trained.select(seeds)))
        return False

    needed = max(_evaluation_bytes(runs.settings, problem) for runs in due)
    at_once = memory.seeds_to_evaluate_together(needed, problem.device)
    at_once = problem.workers.agree(at_once)
    positions = range(len(problem.seeds))
    for first in positions[::at_once]:
        selected.clear()
        # Neighbours with one k share more.
        for runs in sorted(due, key=lambda runs: runs.settings.k):
            # No recursion: a closure that calls itself keeps `problem` in memory.
            waiting = [positions[first : first + at_once]]
            while waiting:
                for part in _running_parts(runs, problem, waiting.pop()):
                    if needs_halving(runs, part):
                        middle = len(part) // 2
                        waiting += [part[middle:], part[:middle]]


def training_bytes(
    settings: CompleteSettings, dataset: Dataset, size: int, path_length: int
) -> int:
    """One seed's, for the data and for a model of `size` parameters with its path."""
    data = dataset.rows * (dataset.features + dataset.outputs)
    weights = (4 + path_length) * size
    return (data + weights) * getattr(torch, settings.dtype).itemsize


def _evaluation_bytes(settings: CompleteSettings, problem: Problem) -> int:
    """One seed's for one point, with its exact reference."""
    size = problem.model.parameters.size
    count = settings.k * (settings.estimator.passes or 1)
    held = 3 * min(count, 2 * size) * size  # S, its unbiased twin, and a copy
    if settings.estimator.own_keys:
        held += 3 * size**2
    sample = min(count * size, MOST_ELEMENTS)
    bootstrap = RESAMPLES_AND_SPARE * (min(count, sample // size + 1) + size)
    in_float64 = held + sample + bootstrap

    in_flight = min(SPAN_ELEMENTS, count * settings.batch_size * size)
    reference = 0
    if not problem.least_squares:
        reference = 3 * problem.rows * problem.model.activations
    return 8 * in_float64 + (in_flight + reference) * problem.start.itemsize


def _running_parts(runs: Runs, problem: Problem, chunk: range) -> list[range]:
    """The stretches of neighbouring positions in `chunk` whose seeds are running."""
    running = [place for place in chunk if runs.is_running(problem.seeds[place])]
    if runs.settings.noise.inherent_std == "auto":  # each has a strength of its own
        return [range(place, place + 1) for place in running]
    parts = []
    for is_running, places in groupby(chunk, set(running).__contains__):
        if is_running:
            stretch = list(places)
            parts.append(range(stretch[0], stretch[-1] + 1))
    return parts


def _leaves_workers_in_step(error: BaseException, problem: Problem) -> bool:
    """All workers see a divergence, and all call the user's functions."""
    if problem.workers.size == 1:
        return True
    return isinstance(error, Diverged | UserError) and not isinstance(error, OutOfStep)


def _reason(error: BaseException, trained: Trained) -> str:
    """For the run's note. An unforeseen error also leaves its traceback in the log."""
    if isinstance(error, Diverged) or trained.has_overflowed.any():
        return (
            f"Diverged by epoch {trained.epoch}: NaN or infinity. "
            "Try a smaller training.lr."
        )
    traceback.print_exception(error)
    if memory.is_out_of_memory(error):
        return OUT_OF_MEMORY
    if isinstance(error, UserError):
        return str(error)
    return f"{type(error).__name__}: {error}"
