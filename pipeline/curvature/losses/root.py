"""Λ^(1/2) for a loss that is known only through autograd.

Λ is block-diagonal, with at most one block for each row. A product with a vector that
picks entry j of every block gives column j of all blocks at once. So blocks of width w
take w products, and the narrowest blocks that reproduce Λ are used.
"""

import math
from typing import NamedTuple

import torch
from torch import Tensor

from pipeline.curvature.algebra.rounding import MOST_MATRICES
from pipeline.curvature.containers import float64_device
from pipeline.curvature.losses.evaluation import COUPLES_ROWS, Evaluation, agree
from pipeline.curvature.memory import require_memory

Dimensions = tuple[int, ...]  # of the outputs, along which a block runs. They are < 0


class OutputBlocks(NamedTuple):
    matrices: Tensor  # (blocks, width, width)
    along: Dimensions

    def times(self, vectors: Tensor) -> Tensor:
        """For `vectors` (count, *outputs.shape)."""
        last = tuple(range(-len(self.along), 0))
        moved = vectors.to(self.matrices).movedim(self.along, last)
        columns = moved.reshape(len(vectors), len(self.matrices), -1)
        products = torch.einsum("bij,cbj->cbi", self.matrices, columns)
        return products.reshape(moved.shape).movedim(last, self.along)


def root_of(loss: Evaluation, floor: float) -> OutputBlocks:
    """Curvature below `floor` may be rounding error, and is no ground for a refusal."""
    tolerance = max(1e-6, 1000 * loss.eps)
    blocks = _second_derivative(loss, tolerance, floor)
    is_diagonal = blocks.matrices.shape[-1] == 1
    if is_diagonal:
        values = blocks.matrices[..., 0]
        vectors = torch.ones_like(blocks.matrices)
    else:
        device = float64_device(loss.slope.device)  # mps has no eigh
        matrices = blocks.matrices.to(device)
        parts = [torch.linalg.eigh(part) for part in matrices.split(MOST_MATRICES)]
        values, vectors = map(torch.cat, zip(*parts, strict=True))

    lowest = float(values.amin())
    if lowest < -tolerance * float(values.abs().amax()) - floor:
        raise ValueError(
            "The loss is not convex in the model's outputs: its second derivative has "
            f"the eigenvalue {lowest:.3g}, and no covariance can be negative. Let the "
            "model return outputs in which the loss is convex. For a classifier, those "
            "are logits under a cross-entropy. For a Gaussian's mean and variance, "
            "they are mean / variance and 1 / variance. For a robust loss, use "
            "nn.HuberLoss()."
        )
    roots = values.clamp(min=0).sqrt()
    root = (vectors * roots[:, None]) @ vectors.mT
    return OutputBlocks(root.to(loss.slope.device), blocks.along)


def _second_derivative(
    loss: Evaluation, tolerance: float, floor: float
) -> OutputBlocks:
    probe = loss.probe
    _, expected = loss.derivatives
    whole_row = tuple(range(1 - probe.ndim, 0))
    narrower: list[Dimensions] = []
    if whole_row:
        narrower.append(())
    if len(whole_row) > 1:  # such as the classes at each position of a sequence
        by_width = sorted(whole_row, key=lambda dimension: probe.shape[dimension])
        narrower += [(dimension,) for dimension in by_width]
    for along in narrower:
        blocks = _blocks(loss, along)
        if agree(blocks.times(probe[None])[0], expected, 100 * loss.eps):
            return blocks

    blocks = _blocks(loss, whole_row)
    if not agree(blocks.times(probe[None])[0], expected, tolerance, floor):
        raise ValueError(COUPLES_ROWS)
    return blocks


def _blocks(loss: Evaluation, along: Dimensions) -> OutputBlocks:
    """Those of Λ, if it has no entries outside them."""
    last = tuple(range(-len(along), 0))
    moved_shape = loss.slope.movedim(along, last).shape
    width = math.prod(loss.slope.shape[dimension] for dimension in along)
    count = loss.slope.numel() // width
    require_memory(
        3 * 8 * count * width**2,
        loss.slope.device,
        f"The loss's second derivative, in {count:,} blocks of width {width:,},",
        "Use smaller batches, or a loss with a closed form: nn.CrossEntropyLoss(), "
        "nn.BCEWithLogitsLoss(), nn.PoissonNLLLoss() or nn.MSELoss().",
    )
    matrices = loss.slope.new_empty(count, width, width)
    for column in range(width):
        picks = loss.slope.new_zeros(count, width)
        picks[:, column] = 1
        product = loss.curvature_times(picks.view(moved_shape).movedim(last, along))
        matrices[:, :, column] = product.movedim(along, last).reshape(count, width)
    return OutputBlocks(matrices, along)
