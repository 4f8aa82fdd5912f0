"""What training hands to the estimate after an epoch."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self, TypeVar

from torch import Tensor

from pipeline.curvature.structures import Structure
from pipeline.runtime.memory import Latest

T = TypeVar("T")


class WeightPath(NamedTuple):
    """The first batches of an epoch in which the weights moved."""

    rows: Tensor  # the row numbers of each batch: (seeds, batches, n)
    weights: Tensor  # those that each batch met: (seeds, batches, size)


@dataclass(frozen=True)
class Trained:
    """The seeds at the end of an epoch."""

    epoch: int
    weights: Tensor  # (seeds, size)
    noise_epoch: int  # the epoch whose noise an estimate here should use
    has_fitted_noise: bool = False  # whether the weights were trained on that draw
    path: WeightPath | None = None
    preconditioner: Structure | None = None  # if it is an average over epochs
    damped: Tensor | None = None  # (seeds,): whether S has ever been singular
    metrics: dict[str, Tensor] = field(default_factory=dict)  # the method's: (seeds,)
    _shared: dict[str, Latest[Any]] = field(default_factory=dict, init=False)

    @property
    def has_overflowed(self) -> Tensor:
        """(seeds,): whether the weights are too large for a finite covariance."""
        return ~self.weights.double().square().square().isfinite().all(1)

    def shared(self, what: str, key: object, make: Callable[[], T]) -> T:
        """`make()`, or what it gave the last setting that came with an equal `key`."""
        return self._shared.setdefault(what, Latest()).get(key, make)

    def select(self, seeds: slice) -> Self:
        metrics = {name: values[seeds] for name, values in self.metrics.items()}
        part = replace(self, weights=self.weights[seeds], metrics=metrics)
        if self.path is not None:
            path = WeightPath(self.path.rows[seeds], self.path.weights[seeds])
            part = replace(part, path=path)
        if self.preconditioner is not None:
            part = replace(part, preconditioner=self.preconditioner.select(seeds))
        if self.damped is not None:
            part = replace(part, damped=self.damped[seeds])
        return part
