"""Check settings against their data and model before any work starts."""

import math
from typing import Any

import torch
from torch import nn

from pipeline.config.settings import CompleteSettings, Settings
from pipeline.curvature.autodiff.model import FlatModel
from pipeline.curvature.memory import require_memory
from pipeline.curvature.method import calibrated_variance
from pipeline.curvature.noise import Noise
from pipeline.curvature.structures import STRUCTURES
from pipeline.data.build import build_dataset, checked_split
from pipeline.data.dataset import Dataset
from pipeline.models import build_model
from pipeline.models.mlp import has_bias, is_linear
from pipeline.runtime.errors import UserError
from pipeline.stages.estimate.batches import build_noise, is_scaled
from pipeline.stages.estimate.own import function_of
from pipeline.stages.evaluate.cautions import missing_for_exact
from pipeline.stages.preprocess import teaches
from pipeline.stages.stacks import training_bytes
from pipeline.stages.train import method_class

MOST_DRAWN_PARAMETERS = 2000
TRIAL_SHAPE = (100, 100, 10)  # of the noise that is drawn to check a user's own


def checked(settings: Settings) -> Settings:
    """The settings with `k` and `noise.std` filled in."""
    if settings.estimator.own_keys:
        function_of("estimator", settings.estimator.own_keys)
    elif settings.estimator.name not in STRUCTURES:
        raise UserError(
            f"There is no estimator={settings.estimator.name}.\nChoose from "
            f"{', '.join(STRUCTURES)}, shrinkage, empirical_fisher, or give your own "
            "a _target_."
        )
    for name, config in settings.metrics.items():
        function_of(f"metrics.{name}", config)
    method = method_class(settings.training)
    method.check(settings.training)
    noise = build_noise(settings.noise)
    if settings.noise.own_keys:
        _check_own_noise(noise, settings.noise.name)

    dataset = build_dataset(settings.dataset)
    plain = settings.plain()
    plain["k"] = _batches(settings, dataset)
    inherent_std = settings.noise.inherent_std
    if settings.noise.std is None and inherent_std != "auto":
        std = _default_std(settings, noise, inherent_std)
        if not is_scaled(settings.noise):
            plain["noise"]["std"] = std
    elif settings.noise.std is not None and is_scaled(settings.noise):
        raise UserError(
            "noise.std and noise.scale both set the noise's deviation.\n"
            "Give one of them, and make the other null."
        )
    settings = Settings.model_validate(plain)

    model = _model(settings, dataset)
    method.check_problem(settings.training, dataset, model.module)
    _check_early_stopping(CompleteSettings.of(settings), dataset, model)
    _check_options(settings, dataset, model)
    return settings


def check_memory(settings: Settings, device: torch.device) -> None:
    """Refuse what one seed alone cannot fit. A job splits its seeds as it must."""
    dataset = build_dataset(settings.dataset)
    model = _model(settings, dataset)
    complete = CompleteSettings.of(settings)
    has_path = settings.training.epochs and not settings.estimator.passes
    needed = training_bytes(
        complete, dataset, model.size, complete.k if has_path else 0
    )
    remedy = "Use estimator.passes=1, a smaller k, or fewer rows."
    try:
        STRUCTURES[settings.estimator.structure].empty(model.layout, device)
        require_memory(needed, device, "A seed's data and path of weights", remedy)
    except ValueError as error:
        raise UserError(str(error)) from None


def check_distributed(settings: Settings, workers: int) -> None:
    if not method_class(settings.training).can_be_shared:
        raise UserError(
            f"training={settings.training.name} takes one batch at a time, so it "
            "cannot be shared.\nUse training=preconditioned."
        )
    if (settings.k or 0) < workers:
        raise UserError(
            f"k={settings.k} batches cannot be shared by {workers} workers.\n"
            "Use a smaller batch_size."
        )


def description(settings: Settings) -> dict[str, Any]:
    """What a `Spec` notes of checked settings, from one more trial of their model."""
    dataset = build_dataset(settings.dataset)
    before = torch.get_rng_state()
    model = _model(settings, dataset)
    has_drawn = not torch.equal(torch.get_rng_state(), before)
    return {
        "remarks": _remarks(dataset, model.module, has_drawn),
        "unread_keys": _unread_keys(settings, dataset, model.module),
        "parameters": model.size,
    }


def _remarks(dataset: Dataset, module: nn.Module, has_drawn: bool) -> list[str]:
    """What the user should hear of the data and the model."""
    found = [dataset.description] if dataset.description else []
    if any(map(_has_training_mode, module.modules())):
        found.append(
            "The model trains in eval mode too: Dropout is off, and BatchNorm keeps "
            "its initial statistics."
        )
    if has_drawn:
        found.append(
            "The model draws random numbers in eval mode, so its runs cannot be "
            "repeated. If that is dropout, pass it training=self.training."
        )
    return found


def _unread_keys(
    settings: Settings, dataset: Dataset, module: nn.Module
) -> dict[str, str]:
    """The keys that change nothing under these settings, each with the reason."""
    training = settings.training
    unread = {}
    if not training.stops_early and not training.own_keys:
        unread["training.patience"] = "it needs training.early_stopping=risk"
    for key, reason in method_class(training).unread_keys(training).items():
        unread[f"training.{key}"] = reason

    noise = build_noise(settings.noise)
    if not noise.is_added:
        reason = f"noise={settings.noise.name} adds nothing"
        for key in ("std", "scale", "draw", "rescale"):
            unread[f"noise.{key}"] = reason
    if noise.cancels_residuals:
        reason = f"under noise={settings.noise.name} the targets' own noise cancels"
        unread["noise.inherent_std"] = reason
    if (noise.cancels_residuals or not noise.is_added) and not training.own_keys:
        reason = f"under noise={settings.noise.name} the mean gradient is always clean"
        unread.setdefault("training.gradient", reason)

    if not training.epochs:
        reason = "there is one point to evaluate without training"
        unread |= dict.fromkeys(("evaluation.points", "evaluation.spacing"), reason)
    elif (
        settings.evaluation.points == 1 or settings.evaluation.points >= training.epochs
    ):
        unread["evaluation.spacing"] = "evaluation.points leaves it no choice"

    if not is_linear(module) or dataset.outputs > 1:
        reason = "the adversarial risk is for a linear model with one target"
        unread["evaluation.radius"] = reason
    return unread


def _has_training_mode(module: nn.Module) -> bool:
    names = [parent.__name__ for parent in type(module).__mro__]
    return any("Dropout" in name or "BatchNorm" in name for name in names)


def _default_std(settings: Settings, noise: Noise, inherent_std: float) -> float:
    std = noise.default_std(calibrated_variance(settings.batch_size), inherent_std)
    if noise.is_added and not std:
        raise UserError(
            f"noise.inherent_std={inherent_std:g} leaves no room for noise at "
            f"batch_size={settings.batch_size}.\n"
            f"Use a batch_size above {inherent_std**2:g}, or noise=paired."
        )
    return std


def _check_own_noise(noise: Noise, name: str) -> None:
    """A noise of another variance would give a wrong S, with nothing to show it."""
    first, again = (
        noise.draw(TRIAL_SHAPE, torch.Generator().manual_seed(0)) for _ in range(2)
    )
    if not isinstance(first, torch.Tensor) or first.shape != TRIAL_SHAPE:
        raise UserError(
            f"noise={name} does not draw a tensor of the shape that it is asked for.\n"
            "Return one from draw(shape, generator)."
        )
    if not torch.equal(first, again):
        raise UserError(
            f"noise={name} draws other values from the same seed, or NaN.\n"
            "Pass generator=generator to each random function in its draw."
        )
    values = first.double().flatten()
    for moment, found, wanted in (("mean", values, 0), ("variance", values**2, 1)):
        standard_error = float(found.std()) / math.sqrt(len(found))
        if abs(float(found.mean()) - wanted) > 6 * standard_error + 0.01:
            raise UserError(
                f"noise={name} draws values of {moment} {float(found.mean()):.3g}.\n"
                "Make the mean 0 and the variance 1. noise.std sets the strength."
            )


def _batches(settings: Settings, dataset: Dataset) -> int:
    """k, which by default is all that the training rows hold."""
    n = settings.batch_size
    name = settings.dataset.get("path", settings.dataset["name"])
    most = dataset.rows // n
    if most < 2:
        raise UserError(
            f"{name} has {dataset.rows:,} training rows: too few for two batches of "
            f"{n}.\n{_advice_for_few_rows(settings, dataset)}"
        )
    if settings.k and settings.k > most:
        raise UserError(
            f"k={settings.k} needs {settings.k * n:,} training rows at batch_size={n}, "
            f"but {name} has {dataset.rows:,}.\n"
            f"Use k={most} or less, or a smaller batch_size."
        )
    return settings.k or most


def _advice_for_few_rows(settings: Settings, dataset: Dataset) -> str:
    """So few batches tell little of H with one gradient each, so it names passes."""
    if dataset.rows < 2:
        return "Use more rows."
    largest = min(64, max(1, dataset.rows // 4))
    batch_size = 1 << (largest.bit_length() - 1)
    smaller = settings.model_copy(update={"batch_size": batch_size})
    exact = missing_for_exact(smaller, dataset.rows, dataset.outputs)
    return f"Use {' '.join([f'batch_size={batch_size}', *exact])}, which is exact."


def _model(settings: Settings, dataset: Dataset) -> FlatModel:
    """One seed's, after a trial on three rows."""
    dtype = getattr(torch, settings.dtype)
    name = settings.model["name"]
    module = build_model(settings.model, dataset.features, dataset.outputs, 0)
    try:
        with torch.no_grad():
            model = FlatModel(module.to(dtype))
            outputs = model.outputs(torch.zeros(3, dataset.features, dtype=dtype))
    except Exception as error:
        raise UserError(
            f"model={name} fails on inputs of shape (rows, {dataset.features}): "
            f"{error}\nGive its constructor the arguments in_features and "
            "out_features, which are filled in from the data."
        ) from error
    allowed: list[tuple[int, ...]] = [(3, dataset.outputs)]
    if dataset.outputs == 1:
        allowed.append((3,))
    if tuple(outputs.shape) not in allowed:
        raise UserError(
            f"model={name} maps 3 rows to shape {tuple(outputs.shape)}.\n"
            f"The targets need (3, {dataset.outputs})."
        )
    return model


def _check_early_stopping(
    settings: CompleteSettings, dataset: Dataset, model: FlatModel
) -> None:
    if not settings.training.stops_early:
        return
    if not is_linear(model.module):
        raise UserError(
            "The estimated risk is defined for linear models only.\n"
            "Use training.early_stopping=none."
        )
    too_few = model.size + 2
    if settings.k * (settings.estimator.passes or 1) <= too_few:
        advice = f"estimator.passes={math.ceil(4 * too_few / settings.k)}"
        if exact := missing_for_exact(settings, dataset.rows, dataset.outputs):
            advice += f", or {' '.join(exact)}"
        raise UserError(
            f"Early stopping needs more than {too_few} gradients to estimate the risk, "
            f"but k={settings.k}.\nUse {advice}."
        )
    if settings.training.early_stopping == "adversarial" and dataset.outputs > 1:
        raise UserError(
            "The adversarial risk is defined for one target.\n"
            "Use training.early_stopping=risk."
        )


def _check_options(settings: Settings, dataset: Dataset, model: FlatModel) -> None:
    linear = is_linear(model.module)
    if settings.estimator.centre_batches and (not linear or has_bias(model.module)):
        raise UserError(
            "estimator.centre_batches stands in for a linear model's bias.\n"
            "Use model=linear without one."
        )
    needs_teacher = settings.training.start_distance is not None and not linear
    if needs_teacher and not teaches(checked_split(dataset, 0).teacher, model.module):
        raise UserError(
            "training.start_distance needs a known optimum.\nUse model=linear, or "
            "dataset=teacher with the model's own hidden and bias, and ReLUs."
        )
    if settings.evaluation.matrices and model.size > MOST_DRAWN_PARAMETERS:
        raise UserError(
            f"evaluation.matrices is for up to {MOST_DRAWN_PARAMETERS:,} parameters, "
            f"but the model has {model.size:,}.\n"
            "Use a smaller model, or evaluation.matrices=false."
        )
