"""Algorithm 1's S: the covariances so far, averaged with a decay."""

from collections.abc import Iterable
from typing import Any

import torch
from torch import Tensor

from pipeline.curvature.algebra.rounding import finite
from pipeline.curvature.method import Gradients
from pipeline.curvature.structures import Structure, restored
from pipeline.stages.estimate.batches import NoisyBatches
from pipeline.stages.estimate.own import own_estimate
from pipeline.stages.estimate.point import Point
from pipeline.stages.preprocess import Problem
from pipeline.stages.trained import Trained

LARGEST_GRADIENT = 1e100  # its square is still finite in float64


class Preconditioner:
    """A stack of matrices, one for each seed. Vectors are (seeds, size)."""

    def __init__(self, problem: Problem, batches: NoisyBatches) -> None:
        weights = problem.start
        self.problem = problem
        self.settings = problem.settings.training
        self.batches = batches
        self.total: Structure | None = None  # each covariance weighed by decay^age
        self.weight = 0.0  # the sum of those weights
        self.cutoff = 0.0
        self.damping = weights.new_zeros(len(weights), 1, 1, dtype=torch.float64)
        self.damped = torch.zeros_like(weights[:, 0], dtype=torch.bool)

    @property
    def is_ready(self) -> bool:
        return self.total is not None

    def renew(self, parts: Iterable[Gradients], trained: Trained) -> None:
        """From the gradients that were taken on the way to `trained`."""
        parts = map(_made_finite, parts)
        has_own_estimator = bool(self.batches.settings.estimator.own_keys)
        if has_own_estimator:
            parts = list(parts)
        noisy = self.batches.covariances(self.problem, parts).noisy
        total = noisy.covariance(self.batches.rescaling)
        if has_own_estimator:
            if self.is_ready and trained.has_overflowed.any():
                return  # the next point says that it has diverged
            total = self._own_estimate(parts, trained, total)
        decay = self.settings.decay
        if self.total is not None and decay:
            total.merge(self.total.scaled(decay))
        self.total = total
        self.weight = 1 + decay * self.weight
        self.cutoff = noisy.cutoff
        self._choose_damping()

    def average(self) -> Structure:
        return self._total().scaled(1 / self.weight)

    def solve(self, vectors: Tensor) -> Tensor:
        """S⁻¹·vectors, by least squares."""
        solved = self._total().solve(vectors[..., None], self.damping, self.cutoff)
        return solved[..., 0] * self.weight

    def whiten(self, vectors: Tensor) -> Tensor:
        """S^(−1/2)·vectors."""
        columns = vectors[..., None]
        whitened = self._total().inverse_root(columns, self.damping, self.cutoff)
        return whitened[..., 0] * self.weight**0.5

    def state_dict(self) -> dict[str, Any]:
        return {
            "average": self.total and self.total.state(),
            "weight": self.weight,
            "cutoff": self.cutoff,
            "damped": self.damped,
        }

    def load_state_dict(self, state: dict[str, Any]) -> None:
        self.total = state["average"] and restored(state["average"])
        self.weight = state["weight"]
        self.cutoff = state["cutoff"]
        self.damped = state["damped"]
        if self.is_ready:
            self._choose_damping()

    def _own_estimate(
        self, parts: Iterable[Gradients], trained: Trained, covariance: Structure
    ) -> Structure:
        """Such a setting trains one seed at a time, as a point has only one."""
        point = Point(
            self.problem,
            trained,
            self.batches,
            gradients=lambda: parts,
            estimate=lambda: covariance.dense()[0],
        )
        return own_estimate([point], self.problem.device)[0]

    def _total(self) -> Structure:
        if self.total is None:
            raise RuntimeError("The preconditioner has seen no gradients yet.")
        return self.total

    def _choose_damping(self) -> None:
        """A singular S is damped by a share of its mean eigenvalue."""
        total = self._total()
        singular = total.rank(self.cutoff) < total.size
        self.damped = self.damped | singular
        damping = self.settings.damping * total.mean_eigenvalue()
        self.damping = torch.where(singular, damping, 0)[:, None, None]


def _made_finite(part: Gradients) -> Gradients:
    """One diverged seed must not stop the others' solves. Its weights give it away."""

    def bounded(gradients: Tensor) -> Tensor:
        gradients = finite(gradients)
        if gradients.dtype == torch.float64:
            gradients.clamp_(-LARGEST_GRADIENT, LARGEST_GRADIENT)
        return gradients

    clean = None if part.clean is None else bounded(part.clean)
    return part._replace(clean=clean, from_noise=bounded(part.from_noise))
