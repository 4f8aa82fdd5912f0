"""The estimate for a model and its batches."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import groupby, islice
from typing import Any

import torch
from torch import Tensor, nn

from pipeline.curvature.bootstrap import Passes
from pipeline.curvature.calibration import LargeResidualWarning, Loss, calibrated_variance, residual_warning
from pipeline.curvature.covariance import GradientCovariance
from pipeline.curvature.estimate import HessianEstimate
from pipeline.curvature.flat import WORKING_SET, FlatModel
from pipeline.curvature.memory import require_dense
from pipeline.curvature.noise import KINDS, draw_noise, noisy_residuals, remaining_variance, useful_passes

Batch = tuple[Any, Tensor]


def estimate_hessian(
    model: nn.Module,
    batches: Iterable[Sequence[Any]],
    *,
    loss: Loss = None,
    noise: str = "paired",
    passes: int = 1,
    structure: str = "dense",
    seed: int = 0,
) -> HessianEstimate:
    """Estimate the Gauss-Newton matrix of `loss` over all the rows of `batches`, from batch gradients.

    That matrix is the Hessian of a linear model, and close to that of a well-fitted network. The model is evaluated in
    eval mode, and is left as it was found.

    Args:
        model: the matrix is over its trainable parameters, flattened in the order of `model.parameters()`.
        batches: pairs (inputs, targets) of any sizes. They are read once.
        loss: `nn.MSELoss`, averaged or summed. By default, the squared error summed over outputs, halved, and
            averaged over rows.
        noise: "paired" is unbiased at any weights. "gaussian" is the paper's rule and "sign" its bounded form; both
            need residuals far smaller than √rows. "none" gives the covariance of the clean gradients.
        passes: backward passes per batch. "paired" is exact once they reach the power of two at or above the number
            of target values in a batch, and stops there.
        structure: "dense", "blocks" (one per layer), "diagonal" or "low_rank".
        seed: of the noise.
    """
    calibrated_variance(1, 1, loss)
    if noise not in KINDS:
        raise ValueError(f"noise={noise!r} is unknown. Choose from {', '.join(KINDS)}.")
    if not isinstance(passes, int) or passes < 1 or not isinstance(seed, int):
        raise ValueError(f"passes={passes!r} must be a positive integer, and seed={seed!r} an integer.")
    flat = FlatModel(model)
    covariance = GradientCovariance(structure, blocks=flat.blocks, centre=noise != "paired")
    if structure == "dense":
        require_dense(flat.size, flat.parameters[0].device)
    generator = torch.Generator().manual_seed(seed)
    rows, values, count, mean_squares = 0, 0, 0, []

    def cotangents(targets: Tensor, added: Tensor, outputs: Tensor) -> Tensor:
        residuals = _aligned(outputs, targets) - targets
        mean_squares.append(residuals.double().square().sum() / targets[0, 0].numel())
        return (noisy_residuals(noise, residuals, added) / targets.shape[1]).reshape(-1, *outputs.shape).to(outputs)

    # Each batch is taken under the default loss, whose calibration suits the mean gradient of any batch size.
    with _undisturbed(model):
        weights, squared_error = flat.weights(), 0.0
        for inputs, targets in _stacked(batches, weights, passes):
            n, size = targets.shape[1], targets[0].numel()
            used = useful_passes(noise, passes, size)
            added = draw_noise(noise, used, targets.shape, generator).to(targets) * calibrated_variance(n) ** 0.5
            gradients = flat.gradients(weights, inputs, partial(cotangents, targets, added))
            covariance.add_passes(Passes(gradients.transpose(0, 1), n / used, remaining_variance(noise, used, size)))
            squared_error += float(mean_squares.pop())
            rows, values, count = rows + n * len(targets), values + targets.numel(), count + len(targets)
    if not rows:
        raise ValueError("batches is empty. If it is a generator that was read before, make a new one.")
    if noise in ("gaussian", "sign") and (message := residual_warning(squared_error / rows, rows / count)):
        warnings.warn(message, LargeResidualWarning, stacklevel=2)
    factor = calibrated_variance(rows) / calibrated_variance(rows, values / rows, loss)
    return covariance.estimate().scaled(factor)


def _aligned(outputs: Tensor, targets: Tensor) -> Tensor:
    """The outputs in the shape of the targets. Only dimensions of size one may differ, so nothing is broadcast."""
    if [size for size in outputs.shape[1:] if size != 1] != [size for size in targets.shape[1:] if size != 1]:
        raise ValueError(
            f"The model's outputs have shape {tuple(outputs.shape[1:])}, but the targets {tuple(targets.shape[1:])}. "
            "Reshape one to match the other."
        )
    return outputs.reshape(targets.shape)


def _stacked(batches: Iterable[Sequence[Any]], weights: Tensor, passes: int) -> Iterator[Batch]:
    """Neighbouring batches of one shape, stacked for as long as their gradients stay small."""
    if not isinstance(batches, Iterable) and not hasattr(batches, "__getitem__"):
        raise ValueError("batches must be an iterable of (inputs, targets) pairs, such as a DataLoader.")

    def shapes(batch: Batch) -> object:
        return (batch[0].shape, batch[0].dtype, batch[1].shape) if isinstance(batch[0], Tensor) else object()

    first = 0
    for _, alike in groupby((_checked(batch, index, weights) for index, batch in enumerate(batches)), shapes):
        for inputs, targets in alike:
            if isinstance(inputs, Tensor):
                largest = max(weights.numel(), inputs.numel(), 32 * targets.numel())
                group = [(inputs, targets), *islice(alike, WORKING_SET // (passes * largest))]  # noqa: B031
                inputs, targets = (torch.stack(part) for part in zip(*group, strict=True))
                _require_finite(inputs, "inputs", first)
            else:
                inputs, targets = [inputs], targets[None]
            _require_finite(targets, "targets", first)
            first += len(targets)
            yield inputs, targets


def _checked(batch: Sequence[Any], index: int, weights: Tensor) -> Batch:
    """A copy on the model's device, since a loader may reuse its memory."""
    if not isinstance(batch, tuple | list) or len(batch) != 2 or not isinstance(batch[1], Tensor):
        raise ValueError(f"Batch {index} is not a pair (inputs, targets) of tensors. For one batch, pass [(x, y)].")
    inputs, targets = batch
    if targets.ndim == 0 or targets.numel() == 0:
        raise ValueError(f"Batch {index} has targets of shape {tuple(targets.shape)}. Give each at least one row.")
    if isinstance(inputs, Tensor):
        dtype = weights.dtype if inputs.is_floating_point() else inputs.dtype
        inputs = inputs.detach().to(weights.device, dtype, copy=True)
    return inputs, targets.detach().to(weights, copy=True)


def _require_finite(stack: Tensor, name: str, first: int) -> None:
    finite = stack.isfinite().reshape(len(stack), -1).all(1)
    if not finite.all():
        index = first + int(finite.int().argmin())
        raise ValueError(f"The {name} of batch {index} hold NaN or infinity. Drop or fill those rows.")


@contextmanager
def _undisturbed(model: nn.Module) -> Iterator[None]:
    """Eval mode with autograd on. Afterwards the modes, attributes, buffers and random state are put back."""
    attributes = [(module, dict(vars(module)), module.training) for module in model.modules()]
    buffers = [(name, buffer, buffer.clone()) for name, buffer in model.named_buffers()]
    gpus = {value.device for value in model.parameters() if value.is_cuda}
    try:
        with torch.random.fork_rng(gpus), torch.inference_mode(False):
            model.eval()
            yield
    finally:
        for module, saved, training in attributes:
            vars(module).clear()
            vars(module).update(saved)
            module.training = training
        for name, buffer, value in buffers:
            buffer.data.copy_(value)
            owner, _, attribute = name.rpartition(".")
            if model.get_buffer(name) is not buffer:
                setattr(model.get_submodule(owner), attribute, buffer)
