"""The method. The library, the pipeline's estimate and Algorithm 1 all run this code.

A batch has n rows, the outputs f with Jacobian J, and the loss ‖f − y‖²/2n. Its Hessian
is H = JᵀJ/n for a linear model, and close to that for a network that fits well.

1. Add noise ε of variance n to the targets y.               `calibrated_variance`
2. Take each batch's gradient g = Jᵀ(f − y − ε)/n.           `noisy_gradients`
3. The covariance S of k such gradients estimates H.         `accumulate`
4. Its error is r = ‖S − H‖ / ‖H‖.                           `relative_errors`
5. With the mean gradient ḡ, the excess risk is q = ḡᵀS⁻¹ḡ.  `quadratic_form`

The code takes one shortcut. A gradient is linear in the targets, so with ε = √n·z

    g  =  Jᵀ(f − y)/n  +  (−Jᵀz/√n)  =  clean + from_noise.

`batch_gradients` takes these two from one forward pass. They then serve every strength
of the noise, the baseline without noise, and the error bound.

Leading dimensions, written (...), are a stack of models.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import torch
from torch import Tensor, nn

from pipeline.curvature import spectrum
from pipeline.curvature.accumulator import Accumulator
from pipeline.curvature.bound.sample import Passes
from pipeline.curvature.containers import in_float64
from pipeline.curvature.estimate import HessianEstimate
from pipeline.curvature.noise import Noise
from pipeline.curvature.parameters import Parameters

TOLERATED_BIAS = 0.1

# Jᵀ: from the derivatives of several losses in a model's outputs, as
# (losses, batches, rows, ...), to their gradients (losses, batches, size).
PullBack = Callable[[Tensor], Tensor]


# 1. The calibration.


def calibrated_variance(
    rows: int, outputs: float = 1, loss: Callable[..., Tensor] | None = None
) -> float:
    """σ² = 1/c, for a batch of `rows` rows with `outputs` targets each.

    A loss (c/2)·‖f − y‖² has the Gauss-Newton matrix c·JᵀJ. Noise of variance σ² on its
    targets gives its gradient the covariance c²σ²·JᵀJ. The two agree at σ² = 1/c.
    Without `loss`, c is 1/n, as in the paper.
    """
    if loss is None:
        return float(rows)
    if loss is nn.functional.mse_loss:
        loss = nn.MSELoss()
    if isinstance(loss, nn.MSELoss) and type(loss).forward is nn.MSELoss.forward:
        if loss.reduction == "mean":
            return rows * outputs / 2
        if loss.reduction == "sum":
            return 1 / 2
    raise ValueError(
        f"loss={loss!r} has no single deviation of noise: only a summed or averaged "
        "squared error has. Pass nn.MSELoss() with reduction 'mean' or 'sum', or leave "
        "loss out. For other losses, use estimate_hessian."
    )


def noise_std(targets: Tensor, loss: Callable[..., Tensor] | None = None) -> float:
    """The deviation of noise that makes a gradient's covariance the loss's Hessian.

    Args:
        targets: those of one batch, as (rows, ...).
        loss: `nn.MSELoss`, with the mean or the sum. By default, half the squared
            error, summed over the outputs and averaged over the rows.
    """
    if not isinstance(targets, Tensor) or targets.ndim == 0 or targets.numel() == 0:
        raise ValueError(
            "targets must be a tensor with at least one row. Pass one batch's targets."
        )
    return calibrated_variance(len(targets), targets[0].numel(), loss) ** 0.5


class LargeResidualWarning(UserWarning):
    """The residuals spread the gradients too, so the estimate is too large."""


def residual_warning(residual_variance: float, noise_variance: float) -> str | None:
    """The relative bias of S is about the ratio of these two variances."""
    if residual_variance <= TOLERATED_BIAS * noise_variance:
        return None
    return (
        f"The residuals' mean square is over {TOLERATED_BIAS:.0%} of the noise "
        "variance, which inflates the estimate. Use paired noise, larger batches, "
        "standardised targets, or weights nearer the optimum."
    )


# 2. The noisy gradients.


class Loss(ABC):
    """A batch's loss, as a function of the model's outputs (batches, rows, ...)."""

    @abstractmethod
    def gradient(self, outputs: Tensor, targets: Any) -> Tensor:
        """Each batch's derivative in its outputs, in the shape of `outputs`."""

    @abstractmethod
    def root_times(self, outputs: Tensor, targets: Any, draws: Tensor) -> Tensor:
        """Λ^(1/2)·z, where Λ is the second derivative in the outputs.

        Calibrated noise on the targets takes this much from `gradient`. The `draws` z
        have the variance 1. They and the result are (passes, *outputs.shape).
        """


class SquaredError(Loss):
    """The paper's loss ‖f − y‖²/2n, with n = `rows`. losses/ has the others."""

    def __init__(self, rows: int) -> None:
        self.rows = rows

    def gradient(self, outputs: Tensor, targets: Tensor) -> Tensor:
        return (outputs - targets) / self.rows

    def root_times(self, outputs: Tensor, targets: Tensor, draws: Tensor) -> Tensor:
        """ε/n, for the noise ε = σ·z."""
        std = calibrated_variance(self.rows) ** 0.5
        return draws * (std / self.rows)


def batch_gradients(
    outputs: Tensor,
    pull_back: PullBack,
    targets: Any,
    draws: Tensor,
    loss: Loss,
    *,
    with_clean: bool = True,
) -> tuple[Tensor | None, Tensor]:
    """`clean` (batches, size) and `from_noise` (batches, passes, size).

    `outputs` and `targets` are (batches, rows, ...). `draws` is the noise z of a
    `Noise`, as (passes, batches, rows, ...).
    """
    from_noise = -loss.root_times(outputs, targets, draws)
    if not with_clean:
        return None, pull_back(from_noise.to(outputs)).transpose(0, 1)
    clean = loss.gradient(outputs, targets)
    gradients = pull_back(torch.cat([clean[None], from_noise]).to(outputs))
    return gradients[0], gradients[1:].transpose(0, 1)


class Gradients(NamedTuple):
    """Those of some batches of one size."""

    clean: Tensor | None  # (..., batches, size), if it was asked for
    from_noise: Tensor  # (..., batches, passes, size): what calibrated noise adds
    rows: float  # of each batch, which is its weight among the batches
    remaining_variance: float  # see `Noise.remaining_variance`
    # Where the passes of these batches come in several parts, which share their `rows`:
    # how many came in the parts just before.
    earlier: int = 0


def noisy_gradients(part: Gradients, noise: Noise, strength: float) -> Tensor:
    """g = clean + strength·from_noise, as (..., batches, passes, size).

    `strength` is the noise's deviation as a multiple of the calibrated one. Paired
    noise takes half the difference of g(y + ε) and g(y − ε), in which `clean` cancels.
    """
    if noise.cancels_residuals:
        if strength == 1:
            return part.from_noise
        return strength * part.from_noise
    if part.clean is None:
        raise ValueError("This noise needs the clean gradients too.")
    return torch.add(part.clean[..., None, :], part.from_noise, alpha=strength)


def passes_behind_estimate(
    parts: Iterable[Gradients], noise: Noise, strength: float, truncate: float
) -> Iterator[tuple[Gradients, Passes]]:
    """Each part, and its noisy gradients with their weight in S.

    The longest share `truncate` of them is shortened. Only that holds all the parts.
    """

    def weighted(part: Gradients, noisy: Tensor) -> Passes:
        weight = part.rows / noisy.shape[-2]  # the passes share their batch's
        return Passes(noisy, weight, part.remaining_variance, part.earlier)

    if not truncate:
        for part in parts:
            yield part, weighted(part, noisy_gradients(part, noise, strength))
            del part
        return

    parts = list(parts)
    rows = [noisy_gradients(part, noise, strength).flatten(-3, -2) for part in parts]
    centre = not noise.cancels_residuals
    shortened = truncated(torch.cat(rows, dim=-2), truncate, centre)
    pieces = shortened.split([piece.shape[-2] for piece in rows], dim=-2)
    for part, piece in zip(parts, pieces, strict=True):
        yield part, weighted(part, piece.reshape(part.from_noise.shape))


def truncated(gradients: Tensor, share: float, centre: bool) -> Tensor:
    """Shorten the longest `share` of `gradients` (..., k, size) to the next longest.

    That protects from heavy tails, at the price of a downward bias. With `centre`,
    lengths are measured from the median, since one wild gradient moves the mean.
    """
    if centre:
        middle = gradients.median(-2, keepdim=True).values
    else:
        middle = gradients.new_zeros(())
    deviations = gradients - middle
    lengths = deviations.norm(dim=-1, keepdim=True)
    position = int((1 - share) * (gradients.shape[-2] - 1))
    limit = lengths.kthvalue(position + 1, dim=-2, keepdim=True).values
    return middle + deviations * torch.where(lengths > limit, limit / lengths, 1)


# 3. Their covariance S.


class Covariances(NamedTuple):
    noisy: Accumulator  # its covariance is S
    unbiased: Accumulator | None  # of the noise's part alone, for the error bound
    clean: Accumulator | None  # of the clean gradients, as a baseline


def accumulate(
    parts: Iterable[Gradients],
    noise: Noise,
    structure: str,
    parameters: Parameters,
    device: torch.device,
    *,
    strength: float = 1.0,
    truncate: float = 0.0,
    for_bound: bool = False,
    with_baseline: bool = False,
    with_means: bool = True,
) -> Covariances:
    """S = (1/k)·Σ (g − ḡ)(g − ḡ)ᵀ, from one reading of the `parts`.

    Each batch counts by its rows. Paired gradients have the mean zero, so no ḡ is taken
    from them, and without `with_means` none is kept.
    """

    def accumulator(centre: bool, keep_sample: bool = False) -> Accumulator:
        return Accumulator(
            structure,
            parameters,
            device,
            centre=centre,
            keep_sample=keep_sample,
            keep_mean=with_means,
        )

    noisy = accumulator(centre=not noise.cancels_residuals)
    clean = accumulator(centre=True) if with_baseline else None
    unbiased = accumulator(centre=False, keep_sample=True) if for_bound else None
    is_unbiased = noise.cancels_residuals and strength == 1 and not truncate
    if unbiased is not None and is_unbiased:
        noisy = unbiased

    for part, passes in passes_behind_estimate(parts, noise, strength, truncate):
        noisy.add(passes)
        if unbiased is not None and unbiased is not noisy:
            unbiased.add(passes._replace(gradients=part.from_noise))
        if clean is not None and part.clean is not None:
            clean.add(Passes(part.clean[..., None, :], part.rows, 1.0))
        del part, passes  # a large model has no room for two parts
    return Covariances(noisy, unbiased, clean)


# 4. The relative error r.


def relative_errors(
    estimates: spectrum.Products,
    exact: spectrum.Products,
    pairs: Mapping[str, tuple[str, str]],
    start: spectrum.Subspace,
    rounding: float = 0.0,
    tolerance: float = spectrum.TOLERANCE,
) -> dict[str, Tensor]:
    """r = ‖S − H‖ / ‖H‖ (...) in the operator norm, for each of the `pairs`.

    A pair names one S among the `estimates`, and one H among the `exact` matrices.
    They are known by their products alone, and `start` holds the first exact ones.
    `spectrum.operator_norms` explains the other arguments.
    """

    def with_differences(
        vectors: Tensor, of_exact: dict[str, Tensor]
    ) -> dict[str, Tensor]:
        of_estimates = estimates(vectors)
        images = dict(of_exact)
        for name, (estimate, hessian) in pairs.items():
            images[name] = of_estimates[estimate] - of_exact[hessian]
        return images

    def products(vectors: Tensor) -> dict[str, Tensor]:
        return with_differences(vectors, exact(vectors))

    start = start._replace(images=with_differences(start.basis, start.images))
    norms = spectrum.operator_norms(products, start, rounding, tolerance=tolerance)
    return {name: norms[name] / norms[hessian] for name, (_, hessian) in pairs.items()}


def relative_error(estimate: HessianEstimate | Tensor, exact: Tensor) -> float:
    """r = ‖S − H‖ / ‖H‖ in the operator norm.

    Args:
        estimate: S, as an estimate or as a dense symmetric matrix (size, size).
        exact: H, a dense symmetric matrix (size, size).
    """
    if isinstance(estimate, HessianEstimate):
        dense = estimate.dense()
    else:
        dense = in_float64(estimate.detach())
    if dense.shape != exact.shape or exact.ndim != 2:
        raise ValueError(
            "Expected two matrices of one shape, but got "
            f"{tuple(dense.shape)} and {tuple(exact.shape)}."
        )
    exact = in_float64(exact.detach()).to(dense)

    def times_estimate(vectors: Tensor) -> dict[str, Tensor]:
        return {"S": dense @ vectors}

    def times_exact(vectors: Tensor) -> dict[str, Tensor]:
        return {"H": exact @ vectors}

    start = spectrum.whole_space(times_exact, like=dense[0])
    errors = relative_errors(times_estimate, times_exact, {"r": ("S", "H")}, start)
    return float(errors["r"])


# 5. The risk q. risk.py corrects its bias, and turns it into the adversarial risk.


def quadratic_form(mean_gradient: Tensor, solve: Callable[[Tensor], Tensor]) -> Tensor:
    """q = ḡᵀS⁻¹ḡ (...). `solve` applies S⁻¹ to columns (..., size, 1)."""
    gradient = mean_gradient[..., None]
    step = solve(gradient)
    return (gradient.to(step.device) * step).sum((-2, -1))


def quadratic_risk(mean_gradient: Tensor, hessian: HessianEstimate) -> Tensor:
    """The paper's estimate q = ḡᵀS⁻¹ḡ of the excess risk ‖w − w*‖²_Σ.

    It is for a linear model under half the squared error, averaged over the rows.

    Args:
        mean_gradient: ḡ, of shape (size,).
        hessian: S.
    """
    if not isinstance(mean_gradient, Tensor) or mean_gradient.shape != (hessian.size,):
        raise ValueError(
            f"mean_gradient must be a tensor of shape ({hessian.size},). "
            "Pass one flat gradient."
        )
    return quadratic_form(mean_gradient, hessian.solve)
