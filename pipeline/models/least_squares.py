"""A linear model's exact loss, for a stack of seeds."""

from dataclasses import dataclass, replace
from typing import Self

import torch
from torch import Tensor

from pipeline.curvature.structures import cutoff_for

ROWS_AT_ONCE = 1 << 11  # so that their float64 copy stays in the cache


@dataclass(frozen=True)
class LeastSquares:
    """In float64. The flat weights are the (outputs, features) matrix, then any biases.

    Below, a width is the number of features, and one more with a bias.
    """

    covariance: Tensor  # Σ: (seeds, width, width)
    inverse: Tensor  # its pseudo-inverse
    cross: Tensor  # the mean of input × target: (seeds, width, outputs)
    target_square: Tensor  # the mean of ‖target‖²: (seeds,)
    has_bias: bool

    @classmethod
    def of(cls, inputs: Tensor, targets: Tensor, has_bias: bool) -> Self:
        """For `inputs` (seeds, rows, features) and `targets` (seeds, rows, outputs)."""
        seeds, rows, features = inputs.shape
        width = features + has_bias
        total = width + targets.shape[-1]
        moments = inputs.new_zeros(seeds, total, total, dtype=torch.float64)
        for start in range(0, rows, ROWS_AT_ONCE):
            chunk = slice(start, min(start + ROWS_AT_ONCE, rows))
            both = moments.new_ones(seeds, chunk.stop - start, total)
            both[..., :features] = inputs[:, chunk]
            both[..., width:] = targets[:, chunk]
            moments.baddbmm_(both.mT, both, alpha=1 / rows)
        covariance = moments[:, :width, :width]
        target_square = moments[:, width:, width:].diagonal(dim1=1, dim2=2).sum(1)
        cross = moments[:, :width, width:]
        found = cls.of_moments(covariance, cross, has_bias, inputs.dtype)
        return replace(found, target_square=target_square)

    @classmethod
    def of_moments(
        cls, covariance: Tensor, cross: Tensor, has_bias: bool, dtype: torch.dtype
    ) -> Self:
        """For rows of this `dtype`. Enough for the solution, but not for its error."""
        cutoff = cutoff_for(dtype, covariance.shape[1])
        inverse = torch.linalg.pinv(covariance, rtol=cutoff, hermitian=True)
        unknown = torch.full_like(cross[:, 0, 0], torch.nan)
        return cls(covariance, inverse, cross, unknown, has_bias)

    def select(self, seeds: slice) -> Self:
        return replace(
            self,
            covariance=self.covariance[seeds],
            inverse=self.inverse[seeds],
            cross=self.cross[seeds],
            target_square=self.target_square[seeds],
        )

    @property
    def least_error(self) -> Tensor:
        """(seeds,): the solution's squared error, summed over outputs."""
        explained = (self.cross * (self.inverse @ self.cross)).sum((1, 2))
        return (self.target_square - explained).clamp(min=0)

    def product(self, vectors: Tensor) -> Tensor:
        """With the Hessian, Σ for each output, for `vectors` (seeds, size, columns)."""
        by_output = self._by_output(vectors)
        products = self.covariance @ by_output.flatten(2)
        return self._flat(products.view(by_output.shape))

    def offset(self, weights: Tensor) -> Tensor:
        """w − w* (seeds, size), where w* is the nearest least-squares solution.

        There are many solutions if the features are collinear.
        """
        by_output = self._by_output(weights[..., None])[..., 0]
        gradient = self.covariance @ by_output - self.cross
        return self._flat((self.inverse @ gradient)[..., None])[..., 0]

    def excess_risk(self, weights: Tensor) -> Tensor:
        """‖w − w*‖²_Σ (seeds,): how far the squared error is above the least."""
        offset = self.offset(weights)
        return (offset * self.product(offset[..., None])[..., 0]).sum(1)

    def _by_output(self, vectors: Tensor) -> Tensor:
        """From (seeds, size, columns) to (seeds, width, outputs, columns)."""
        width, outputs = self.cross.shape[1:]
        features = width - self.has_bias
        matrix, biases = vectors.double().tensor_split([outputs * features], dim=1)
        matrix = matrix.unflatten(1, (outputs, features)).transpose(1, 2)
        if not self.has_bias:
            return matrix
        return torch.cat([matrix, biases[:, None]], dim=1)

    def _flat(self, by_output: Tensor) -> Tensor:
        features = by_output.shape[1] - self.has_bias
        matrix = by_output[:, :features].transpose(1, 2).flatten(1, 2)
        return torch.cat([matrix, by_output[:, features:].flatten(1, 2)], dim=1)
