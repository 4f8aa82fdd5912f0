"""The running mean and covariance of gradients, for one model or a stack of them."""

import math
from collections.abc import Sequence
from typing import Self

import torch
from torch import Tensor

from pipeline.curvature.structures import SLAB, cutoff_for, empty


class Moments:
    """Chan's update, in float64: only differences from a mean are ever squared, so a large mean costs no accuracy.

    The covariance is `scatter` / `weight`. Without `centre` it is taken about zero.
    """

    def __init__(self, structure: str, size: int, blocks: Sequence[int], centre: bool, device: torch.device) -> None:
        self.centre = centre
        self.count, self.weight, self.cutoff = 0, 0.0, 0.0
        self.mean = torch.zeros(size, dtype=torch.float64, device=device)
        self.scatter = empty(structure, size, blocks, device)

    def add(self, gradients: Tensor, weight: float = 1.0) -> None:
        """`gradients` is (..., k, size), and each of the k has this `weight`."""
        self.cutoff = max(self.cutoff, cutoff_for(gradients.dtype, gradients.shape[-1]))
        for part in gradients.split(max(1, 4 * SLAB // gradients[..., 0, :].numel()), -2):
            rows, count = part.to(torch.float64, copy=True), part.shape[-2]
            mean = rows.mean(-2)
            if not self.centre:
                self.scatter.add(rows.mul_(math.sqrt(weight)))
            elif count > 1 or not self.count:
                self.scatter.add(rows.sub_(mean[..., None, :]).mul_(math.sqrt(weight)))
            self._move_mean(mean, weight * count, count)

    def merge(self, other: Self) -> None:
        if other.count:
            self.cutoff = max(self.cutoff, other.cutoff)
            self.scatter.merge(other.scatter)
            self._move_mean(other.mean, other.weight, other.count)

    def _move_mean(self, mean: Tensor, weight: float, count: int) -> None:
        shift, total = mean - self.mean, self.weight + weight
        if self.centre and self.count:
            self.scatter.add(shift[..., None, :] * math.sqrt(self.weight * weight / total))
        self.mean = self.mean + shift * (weight / total)
        self.weight, self.count = total, self.count + count


def truncated(gradients: Tensor, share: float, centre: bool) -> Tensor:
    """Shorten the longest `share` of the deviations in (..., k, size) to the length of the next longest.

    This trades a downward bias for protection from heavy tails. The deviations are from the median, since one wild
    gradient moves the mean.
    """
    middle = gradients.median(-2, keepdim=True).values if centre else 0
    lengths = (gradients - middle).norm(dim=-1, keepdim=True)
    limit = lengths.quantile(1 - share, dim=-2, keepdim=True, interpolation="lower")
    return middle + (gradients - middle) * torch.where(lengths > limit, limit / lengths, 1)
