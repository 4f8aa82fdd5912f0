"""Stage 2: training. Each method is one class in one file."""

import inspect
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, nullcontext
from typing import Any

from pipeline.config.components import build, built_in, locate_subclass
from pipeline.config.settings import CompleteSettings, TrainingSettings
from pipeline.runtime.streams import seeded
from pipeline.stages.estimate.batches import NoisyBatches
from pipeline.stages.preprocess import Problem
from pipeline.stages.train.base import NoTraining, TrainingMethod
from pipeline.stages.train.minibatch import Minibatch
from pipeline.stages.train.preconditioned import Preconditioned
from pipeline.stages.train.resuming import LOST, objects_of
from pipeline.stages.trained import Trained

__all__ = [
    "Checkpoint",
    "Minibatch",
    "Preconditioned",
    "Trained",
    "TrainingMethod",
    "build_method",
    "method_class",
    "resume",
    "train",
]

Checkpoint = Trained  # its name in 0.2.0

METHODS: dict[str, type[TrainingMethod]] = {
    "minibatch": Minibatch,
    "none": NoTraining,
    "preconditioned": Preconditioned,
}


def train(method: TrainingMethod, path_lengths: Mapping[int, int]) -> Iterator[Trained]:
    """The seeds after each epoch, which are good until the next is asked for.

    `path_lengths` says, by epoch, for how many batches the path is wanted.
    """
    last_epoch = method.settings.epochs
    if method.epoch == last_epoch:
        yield method.checkpoint()
    while method.epoch < last_epoch:
        with _own_draws(method.problem, method.epoch + 1):
            method.advance(path_lengths.get(method.epoch + 1, 0))
            trained = method.checkpoint()
        yield trained


def method_class(settings: TrainingSettings) -> type[TrainingMethod]:
    if not settings.own_keys:
        return built_in(METHODS, settings.name, "training")
    keys = settings.own_keys
    return locate_subclass(keys, "training", TrainingMethod, "a training method")


def build_method(problem: Problem, settings: CompleteSettings) -> TrainingMethod:
    """Only a method that says it reads the noise gets to see any of its settings."""
    training = settings.training
    chosen = method_class(training)
    arguments: dict[str, object] = {"problem": problem}
    batches = None
    if chosen.reads_noise:
        batches = NoisyBatches(settings)
        batches.calibrate(problem, problem.start)
        arguments["batches"] = batches

    if training.own_keys:
        # A user's class may also take common keys, such as lr, as arguments.
        accepted = inspect.signature(chosen).parameters
        for key in TrainingSettings.model_fields:
            if key in accepted:
                arguments[key] = getattr(training, key)
        with _own_draws(problem, "constructor"):
            method: TrainingMethod = build("training", training.own_keys | arguments)
    else:
        method = chosen(**arguments)  # type: ignore[arg-type]
    method._batches_to_calibrate = batches
    return method


def resume(method: TrainingMethod, saved: dict[str, Any]) -> str | None:
    """Bring a new `method` to where the saved one was, or else say why it cannot be."""
    fresh = objects_of(method)
    before = saved.get("objects", fresh)  # 0.2.0 did not record them
    lost = [
        name
        for name in before | fresh
        if before.get(name) == LOST or before.get(name) != fresh.get(name)
    ]
    saves_itself = type(method).state is not TrainingMethod.state
    if saves_itself or not lost:
        method.restore(saved["method"])
        return None
    return (
        "It was interrupted, and started again from the first epoch: a checkpoint "
        f"cannot hold the training method's {', '.join(lost)}. To resume, keep only "
        "tensors, Python's numbers, lists, dicts, and objects with a state_dict that "
        "__init__ makes."
    )


def _own_draws(problem: Problem, when: int | str) -> AbstractContextManager[None]:
    """Seed the global generators for a user's method. Ours draw from none of them."""
    if not problem.settings.training.own_keys:
        return nullcontext()
    return seeded(problem.seeds[0], "training", when)
