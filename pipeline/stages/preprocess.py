"""Stage 1: from the settings to the seeds' data, models and starting weights."""

from dataclasses import dataclass, field, replace
from typing import Self

import torch
from torch import Tensor, nn

from pipeline.config.settings import ProblemSettings
from pipeline.data.build import build_dataset, checked_split
from pipeline.data.dataset import Dataset, Rows, Split
from pipeline.models import build_model
from pipeline.models.least_squares import LeastSquares
from pipeline.models.mlp import has_bias, is_linear
from pipeline.models.stack import ModelStack, stacked
from pipeline.runtime.memory import Latest
from pipeline.runtime.streams import stream
from pipeline.runtime.workers import Workers

ROWS_AT_ONCE = 1 << 14


@dataclass(frozen=True)
class Data:
    """The seeds' data, on the device."""

    train: Rows  # (seeds, rows, ...)
    splits: list[Split]  # each seed's, whose training rows are a view of `train`
    _least_squares: dict[bool, LeastSquares] = field(default_factory=dict)

    def select(self, seeds: slice) -> Self:
        train = Rows(self.train.inputs[seeds], self.train.targets[seeds])
        return type(self)(train, self.splits[seeds])

    def least_squares(self, has_bias: bool) -> LeastSquares:
        if has_bias not in self._least_squares:
            self._least_squares[has_bias] = LeastSquares.of(*self.train, has_bias)
        return self._least_squares[has_bias]


@dataclass(frozen=True)
class Problem:
    """A stack of seeds, each with its own data and model, on one device."""

    settings: ProblemSettings
    seeds: list[int]
    data: Data
    model: ModelStack
    start: Tensor  # the starting weights: (seeds, size)
    least_squares: LeastSquares | None  # for a linear model
    workers: Workers

    @property
    def device(self) -> torch.device:
        return self.start.device

    @property
    def rows(self) -> int:
        """The number of training rows."""
        return self.data.train.inputs.shape[1]

    @property
    def features(self) -> int:
        return self.data.train.inputs.shape[2]

    @property
    def outputs(self) -> int:
        return self.data.train.targets.shape[2]

    @property
    def full_batches(self) -> int:
        return self.rows // self.settings.batch_size

    def errors(self, weights: Tensor, rows: Rows) -> tuple[Tensor, Tensor]:
        """The mean squared and the mean absolute residual, each (seeds, outputs)."""
        squared = []
        absolute = []
        chunks = (part.split(ROWS_AT_ONCE, dim=1) for part in rows)
        for inputs, targets in zip(*chunks, strict=True):
            residuals = (self.model.outputs(weights, inputs) - targets).double().abs_()
            absolute.append(residuals.sum(1))
            squared.append(residuals.square_().sum(1))
        count = rows.inputs.shape[1]
        return torch.stack(squared).sum(0) / count, torch.stack(absolute).sum(0) / count

    def select(self, seeds: slice) -> Self:
        """Some of the seeds, by position. Nothing is copied."""
        return replace(
            self,
            seeds=self.seeds[seeds],
            data=self.data.select(seeds),
            model=self.model.select(seeds),
            start=self.start[seeds],
            least_squares=self.least_squares and self.least_squares.select(seeds),
        )


def preprocess(
    settings: ProblemSettings, seeds: list[int], device: torch.device, workers: Workers
) -> Problem:
    dataset = build_dataset(settings.dataset)
    dtype = getattr(torch, settings.dtype)
    data = _stacked_data(dataset, seeds, dtype, device)

    modules = []
    for seed in seeds:
        module = build_model(settings.model, dataset.features, dataset.outputs, seed)
        modules.append(module.to(device, dtype))
    model = stacked(modules)

    least_squares = None
    if is_linear(modules[0]):
        least_squares = data.least_squares(has_bias(modules[0]))

    start = model.initial_weights()
    problem = Problem(settings, seeds, data, model, start, least_squares, workers)
    if settings.training.start_distance is not None:
        start = _near_optimum(problem, settings.training.start_distance)
    problem.start.copy_(workers.agree(start, device))
    return problem


def teaches(teacher: nn.Module | None, module: nn.Module) -> bool:
    """Whether the teacher's weights are an optimum of this model."""
    return type(teacher) is type(module) and repr(teacher) == repr(module)


def _near_optimum(problem: Problem, distance: float) -> Tensor:
    """Weights (seeds, size) at that distance from the optimum, in random directions."""
    like = problem.start
    if problem.least_squares:
        optimum = -problem.least_squares.offset(torch.zeros_like(like))
    else:
        teachers = [split.teacher for split in problem.data.splits if split.teacher]
        flat = [nn.utils.parameters_to_vector(one.parameters()) for one in teachers]
        optimum = torch.stack(flat)

    offsets = []
    for seed in problem.seeds:
        generator = stream(seed, "direction")
        direction = torch.randn(like.shape[1], generator=generator, device="cpu")
        offsets.append(distance * direction / direction.norm())
    return optimum.to(like) + torch.stack(offsets).to(like)


def rows_of(values: Tensor, rows: Tensor) -> Tensor:
    """Each seed's `rows` (seeds, count) of its `values` (seeds, all rows, width)."""
    seeds, all_rows, width = values.shape
    offsets = all_rows * torch.arange(seeds, device=rows.device)[:, None]
    # Selecting along a second dimension takes a much quicker kernel than the first.
    flat = values.view(1, -1, width).index_select(1, (rows + offsets).flatten())
    return flat.view(seeds, -1, width)


# The jobs of a sweep often differ only in what comes after the data.
_LATEST: Latest[tuple[Dataset, Data]] = Latest()


def _stacked_data(
    dataset: Dataset, seeds: list[int], dtype: torch.dtype, device: torch.device
) -> Data:
    """Nothing may change the result's tensors, since the next job may get them too."""

    def make() -> tuple[Dataset, Data]:
        # Holding the data set keeps its id from passing to another.
        return dataset, _stacked(dataset, seeds, dtype, device)

    key = (id(dataset), tuple(seeds), dtype, device)
    return _LATEST.get(key, make)[1]


def _stacked(
    dataset: Dataset, seeds: list[int], dtype: torch.dtype, device: torch.device
) -> Data:
    def placed(rows: Rows) -> Rows:
        return Rows(*(part.to(device, dtype, copy=True) for part in rows))

    shape = (len(seeds), dataset.rows)
    inputs = torch.empty(*shape, dataset.features, dtype=dtype, device=device)
    targets = torch.empty(*shape, dataset.outputs, dtype=dtype, device=device)
    splits = []
    for index, seed in enumerate(seeds):
        split = checked_split(dataset, seed)
        train = Rows(inputs[index], targets[index])
        train.inputs.copy_(split.train.inputs)
        train.targets.copy_(split.train.targets)
        val = placed(split.val)
        test = placed(split.test)
        splits.append(replace(split, train=train, val=val, test=test))
    return Data(Rows(inputs, targets), splits)
