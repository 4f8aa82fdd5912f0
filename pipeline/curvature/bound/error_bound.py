"""A bound on r, from gradients alone.

A noisy gradient minus the clean one is the noise's part alone, whose second moment U
has no bias. Then ‖S − H‖ ≤ ‖S − U‖ + ‖U − H‖, whatever S is. The first term is known,
and holds every bias of S. The second is sampling error, which a bootstrap bounds.
"""

import math

import torch
from torch import Tensor

from pipeline.curvature.accumulator import Accumulator
from pipeline.curvature.algebra.rounding import finite
from pipeline.curvature.bound.leaders import for_all_columns
from pipeline.curvature.bound.multipliers import Multipliers, multipliers_for
from pipeline.curvature.bound.resampled import Resampled
from pipeline.curvature.bound.sample import Sample
from pipeline.curvature.parameters import Parameters, coarsest
from pipeline.curvature.structures import Structure, structure_named
from pipeline.curvature.structures.whole import LowRank

NORM_MARGIN = 1.01  # Lanczos's method finds a norm from below


class ErrorBound:
    """One serves any number of estimates. Nothing is computed before it is asked for.

    Args:
        unbiased: its covariance is U. It needs no sample if it is exact and its
            structure is whole.
        seen_share: the share of H's rows that its batches hold, as a random choice.
    """

    def __init__(self, unbiased: Accumulator, seen_share: float = 1.0) -> None:
        self.unbiased = unbiased
        self.seen_share = seen_share
        self._bootstraps: dict[bool, Bootstrap] = {}

    @property
    def is_finite(self) -> bool:
        """Whether there are enough gradients to judge their own error."""
        return self.unbiased.sample is None or self.unbiased.sample.is_enough

    def of(
        self, scatter: Structure, weight: float, confidence: float, whole: bool
    ) -> Tensor:
        """The bound (...) for S = `scatter` / `weight`.

        With `whole`, what the structure leaves out of H counts as error.
        """
        unbiased = self.unbiased
        is_unbiased = scatter is unbiased.scatter and weight == unbiased.weight
        if unbiased.sample is None:
            is_all_there = unbiased.scatter.is_whole or not whole
            if not (is_unbiased and unbiased.is_exact and is_all_there):
                raise ValueError("This estimate kept no gradients to resample.")
            stack = unbiased.mean.shape[:-1]
            return unbiased.mean.new_full(stack, rounding_error(unbiased.precision))

        if whole not in self._bootstraps:
            self._bootstraps[whole] = Bootstrap(
                unbiased.sample,
                unbiased.origin,
                unbiased.scatter.name,
                unbiased.parameters,
                whole=whole,
                seen_share=self.seen_share,
            )
        bootstrap = self._bootstraps[whole]
        if is_unbiased:
            return bootstrap.bound(confidence)
        bias = scatter.distance(unbiased.scatter, weight / unbiased.weight) / weight
        return bootstrap.bound(confidence, bias)


class Bootstrap:
    """The resampled errors of one sample, from which many bounds can be taken.

    H is the expectation of the sample's covariance, as `structure` holds it. With
    `whole` it has all its entries, and what the structure leaves out counts as error.

    Args:
        origin: the point (..., size) that the covariance is about.
        seen_share: the share of H's rows that the batches hold, as a random choice.
    """

    def __init__(
        self,
        sample: Sample,
        origin: Tensor,
        structure: str,
        parameters: Parameters,
        *,
        whole: bool,
        seen_share: float = 1.0,
    ) -> None:
        self._infinity = origin.new_full(origin.shape[:-1], math.inf)
        self._is_enough = sample.is_enough
        if not self._is_enough:
            return
        dtypes = {kept.passes.gradients.dtype for kept in sample.kept}
        self._floor = rounding_error(parameters.precision(coarsest(*dtypes)))

        multipliers = multipliers_for(sample, origin.device, seen_share)
        rows, self._unit = _rows_of(sample, origin, multipliers)
        held_as = structure_named(structure)
        has_leaders_only = rows.shape[-1] < parameters.size
        if whole and has_leaders_only:
            # What a positive semi-definite matrix has off its diagonal is never
            # larger than the matrix. No more can be said without whole gradients.
            self._floor += 1
            whole = False
        judged_as = LowRank if whole else held_as
        resampled = judged_as.resampled(rows, multipliers.of_estimate, parameters)
        if has_leaders_only:
            resampled = for_all_columns(resampled, rows, parameters.size)
        self._norms = _plausible_norms(resampled, multipliers)
        self._errors = resampled.errors.double()
        if whole and not held_as.is_whole:
            left_out = _left_out(rows, held_as, parameters)
            self._errors = self._errors + NORM_MARGIN * left_out[..., None]

    def bound(self, confidence: float, bias: Tensor | float = 0.0) -> Tensor:
        """A bound (...) on ‖S − H‖ / ‖H‖. It is infinite for too few gradients.

        `bias` (...) is the norm of S minus the sample's covariance, where S is made of
        other gradients.
        """
        if not self._is_enough:
            return self._infinity
        known = NORM_MARGIN * bias / self._unit
        relative = (self._errors + known[..., None]) / self._norms
        return relative.quantile(confidence, dim=-1) + self._floor


def rounding_error(precision: torch.dtype) -> float:
    """What gradients of this dtype and their float64 sum can cost, relative to ‖H‖."""
    return 2 * torch.finfo(precision).eps + 64 * torch.finfo(torch.float64).eps


def _rows_of(
    sample: Sample, origin: Tensor, multipliers: Multipliers
) -> tuple[Tensor, Tensor]:
    """Float32 rows R (..., k, size) and a unit (...). The covariance is unit·RᵀR.

    The unit is NaN for a model whose gradients are not finite.
    """
    rows = torch.cat(
        [kept.passes.gradients.flatten(-3, -2) for kept in sample.kept], -2
    )
    rows = rows.to(torch.promote_types(rows.dtype, torch.float32))
    if rows.shape[-1] == origin.shape[-1]:  # leaders are deviations already
        rows -= origin[..., None, :].to(rows.dtype)
    largest = torch.maximum(rows.amax((-2, -1)), -rows.amin((-2, -1))).double()
    largest = torch.where(largest == 0, 1, largest)
    rows *= (multipliers.row_scales / largest[..., None, None]).to(rows.dtype)
    unit = torch.where(largest.isfinite(), largest.square(), torch.nan)
    return rows.float(), unit


def _plausible_norms(resampled: Resampled, multipliers: Multipliers) -> Tensor:
    """What ‖H‖ may be, as (..., resamples). An exact sample leaves only (..., 1)."""
    norm, errors, terms = (part.double() for part in resampled)
    if not len(multipliers.of_sample):
        return norm.clamp(min=1e-300)

    # ‖S‖ overstates ‖H‖, most of all for a flat spectrum, but not by over its error.
    lowest = norm / 100
    if len(multipliers.of_estimate):
        typical_error = errors.quantile(0.5, dim=-1, keepdim=True)
        lowest = lowest.maximum(norm - multipliers.error_ratio * typical_error)
    held_out = terms.sum(-1, keepdim=True)
    likeliest = held_out.clamp(lowest, norm)
    change = resampled.terms @ multipliers.of_sample.T / held_out.clamp(min=1e-30)
    return (likeliest * torch.exp(-change)).clamp(min=1e-300)


def _left_out(rows: Tensor, held_as: type[Structure], parameters: Parameters) -> Tensor:
    """The norm (...) of the part of RᵀR that the structure does not hold."""
    rows = finite(rows).double()
    held = held_as.empty(parameters, rows.device)
    held.add(rows)
    return held.distance(LowRank(parameters.size, [rows]))
