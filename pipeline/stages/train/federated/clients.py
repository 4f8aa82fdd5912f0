"""The clients of a stack of seeds, and what they can compute from their own rows."""

from dataclasses import dataclass, replace
from typing import Annotated, Any, Self

import torch
from pydantic import ConfigDict, Field
from torch import Tensor
from torch.nn.utils.rnn import pad_sequence

from pipeline.config.settings import Count, Positive, TrainingSettings
from pipeline.curvature.method import PullBack, SquaredError, calibrated_variance
from pipeline.curvature.noise import Noise
from pipeline.models.stack import ModelStack
from pipeline.runtime.streams import stream
from pipeline.stages.preprocess import Problem
from pipeline.stages.train.federated.splits import rows_by_client


class FederatedSettings(TrainingSettings):
    """The `training` keys, with those of training=federated."""

    model_config = ConfigDict(extra="forbid")

    method: str | dict[str, Any]  # a name, or a `_target_` with its arguments
    clients: Count | None  # by default, one for each batch
    split: Annotated[str, Field(pattern="^(iid|target|feature|unequal|column:.+)$")]
    participation: Annotated[float, Field(gt=0, le=1)]
    target: Positive
    local_steps: Count
    local_lr: Positive


@dataclass(frozen=True)
class Federation:
    """What both sides know from the start.

    Attributes:
        settings: the `training` keys.
        clients: how many there are.
        answering: how many of them can be reached in a round.
        features: the number of the model's inputs.
        is_linear: whether the model is, so that the loss is quadratic.
        has_bias: whether that linear model has one.
        dtype: that of the numbers which are sent.
    """

    settings: FederatedSettings
    clients: int
    answering: int
    features: int
    is_linear: bool
    has_bias: bool
    dtype: torch.dtype


@dataclass(frozen=True)
class Clients:
    """The clients that were asked in a round. A method's client side gets these.

    Each has the loss ‖f − y‖²/2n over its own n rows. All are padded to one length.

    Attributes:
        inputs: (seeds, clients, length, features).
        targets: (seeds, clients, length, outputs).
        is_row: (seeds, clients, length, 1), with 0 for the padding and 1 for a row.
        rows: each client's n, as (seeds, clients).
        numbers: their places among all clients, as (seeds, clients).
        round: the one under way.
    """

    inputs: Tensor
    targets: Tensor
    is_row: Tensor
    rows: Tensor
    numbers: Tensor
    federation: Federation
    _model: ModelStack
    _seeds: list[int]
    round: int = 0

    @classmethod
    def of(cls, problem: Problem, settings: FederatedSettings) -> Self:
        """All of them."""
        wanted = settings.clients or problem.full_batches
        by_seed = []
        for split in problem.data.splits:
            held = rows_by_client(split, settings.split, wanted)
            by_seed.append(pad_sequence(held, batch_first=True, padding_value=-1))
        places = torch.stack(by_seed).to(problem.device)
        seeds, count, _ = places.shape
        each_seed = torch.arange(seeds, device=problem.device)[:, None, None]
        inputs, targets = (part[each_seed, places] for part in problem.data.train)
        is_row = (places >= 0)[..., None].to(inputs)

        least_squares = problem.least_squares
        federation = Federation(
            settings,
            clients=count,
            answering=max(1, round(settings.participation * count)),
            features=problem.features,
            is_linear=least_squares is not None,
            has_bias=least_squares is not None and least_squares.has_bias,
            dtype=inputs.dtype,
        )
        rows = is_row.sum((2, 3))
        numbers = torch.arange(count, device=problem.device).expand(seeds, -1)
        model = problem.model
        return cls(
            inputs, targets, is_row, rows, numbers, federation, model, problem.seeds
        )

    def select(self, numbers: Tensor) -> Self:
        """From all clients, those with these `numbers` (seeds, fewer)."""
        return replace(
            self,
            inputs=of_clients(self.inputs, numbers),
            targets=of_clients(self.targets, numbers),
            is_row=of_clients(self.is_row, numbers),
            rows=of_clients(self.rows, numbers),
            numbers=numbers,
        )

    def gradient(self, weights: Tensor, noise: Tensor | None = None) -> Tensor:
        """Each client's, as (seeds, clients, size).

        `weights` is (seeds, size), or (seeds, clients, size). Any `noise` is added to
        the targets, and is one pass of what `draw_noise` gives.
        """
        outputs, pull_back = self._linearise(weights)
        targets = self.targets if noise is None else self.targets + noise
        of_sum = SquaredError(rows=1).gradient(outputs, targets) * self.is_row
        sums = pull_back(of_sum.flatten(0, 1)[None])[0].unflatten(0, self.rows.shape)
        return sums / self.rows[..., None]

    def loss(self, weights: Tensor) -> Tensor:
        """Each client's, as (seeds, clients)."""
        outputs, _ = self._linearise(weights)
        squares = (outputs - self.targets).square() * self.is_row
        return squares.sum((2, 3)) / (2 * self.rows)

    def draw_noise(self, name: str, draw: int, passes: int = 1) -> Tensor:
        """Calibrated noise for each client's own n, as (passes, *targets.shape).

        `name` is one of `Noise.named`. The same `draw` gives the same values.
        """
        shape = (self.federation.clients, *self.targets.shape[2:])
        by_seed = []
        for seed, numbers in zip(self._seeds, self.numbers.cpu(), strict=True):
            generator = stream(seed, "clients' noise", draw)
            for_all = Noise.named(name).draw_passes(passes, shape, generator)
            by_seed.append(for_all[:, numbers])
        variance = calibrated_variance(rows=1) * self.rows
        draws = torch.stack(by_seed, dim=1).to(self.targets)
        return draws * variance.sqrt()[..., None, None]

    def design(self) -> Tensor:
        """A linear model's X: the inputs, and a column of ones for any bias."""
        if self.federation.has_bias:
            return torch.cat([self.inputs * self.is_row, self.is_row], dim=3)
        return self.inputs * self.is_row

    def _linearise(self, weights: Tensor) -> tuple[Tensor, PullBack]:
        if weights.ndim == 2:
            weights = weights[:, None].expand(*self.rows.shape, -1)
        inputs = self.inputs.flatten(0, 1)
        outputs, pull_back = self._model.linearise(weights.flatten(0, 1), inputs)
        return outputs.unflatten(0, self.rows.shape), pull_back


def of_clients(values: Tensor, numbers: Tensor) -> Tensor:
    """From `values` (seeds, clients, ...), those of the clients (seeds, fewer)."""
    each_seed = torch.arange(len(values), device=values.device)[:, None]
    return values[each_seed, numbers]
