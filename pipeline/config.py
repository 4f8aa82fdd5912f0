"""The typed settings of one run. The values and their meanings are in conf/ and docs/reference.md.

This module imports no torch, so that a mistake is reported at once.
"""

from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from pipeline.errors import UserError


def _not_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("should be a number")
    return value


Count = Annotated[int, Field(gt=0), BeforeValidator(_not_boolean)]
Whole = Annotated[int, Field(ge=0), BeforeValidator(_not_boolean)]
Positive = Annotated[float, Field(gt=0, allow_inf_nan=False), BeforeValidator(_not_boolean)]
NonNegative = Annotated[float, Field(ge=0, allow_inf_nan=False), BeforeValidator(_not_boolean)]
Share = Annotated[float, Field(ge=0, le=1), BeforeValidator(_not_boolean)]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Noise(Section):
    name: Literal["gaussian", "sign", "paired", "none"]
    std: NonNegative | None = None
    inherent_std: NonNegative = 0.0
    rescale: bool = False
    draw: Literal["once", "fresh", "mirrored"] = "once"


class Estimator(Section):
    name: Literal["dense", "blocks", "diagonal", "low_rank"]
    passes: Count | None = None
    centre_batches: bool = False
    truncate: Annotated[Share, Field(lt=1)] = 0.0


class Training(Section):
    name: Literal["minibatch", "none", "preconditioned"]
    start_distance: NonNegative | None = None
    epochs: Whole = 0
    lr: Positive | Annotated[list[Positive], Field(min_length=1)] = 0.001
    early_stopping: Literal["none", "risk", "adversarial"] = "none"
    patience: Count = 10
    optimizer: Literal["gd", "adam"] = "adam"
    precondition: bool = False
    gradient: Literal["noisy", "clean"] = "noisy"
    update_every: Count | None = None
    warmup_epochs: Whole = 0
    warmup_lr: Positive = 0.01
    decay: Share = 0.0
    damping: NonNegative = 0.1


class Evaluation(Section):
    points: Count = 10
    spacing: Literal["even", "log"] = "even"
    radius: NonNegative = 0.1
    matrices: bool = False


class Settings(Section):
    """All that a result depends on, apart from the seed, the data and the code."""

    dataset: dict[str, Any]  # `name`, `_target_`, and the arguments of that
    model: dict[str, Any]
    noise: Noise
    estimator: Estimator
    training: Training
    evaluation: Evaluation
    batch_size: Count
    k: Count | None
    dtype: Literal["float32", "float64"]

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        noise = self.noise
        if noise.inherent_std**2 >= self.batch_size and noise.std is None:
            raise ValueError(
                f"noise.inherent_std={noise.inherent_std:g} leaves no room for noise at batch_size={self.batch_size}.\n"
                f"Use a batch_size above {noise.inherent_std**2:g}, or noise=paired."
            )
        if noise.rescale and noise.std == 0:
            raise ValueError("noise.rescale divides by the noise variance, but noise.std=0.\nGive a positive std.")
        if self.estimator.centre_batches and self.batch_size < 2:
            raise ValueError("estimator.centre_batches leaves nothing of one row.\nUse a batch_size of 2 or more.")
        if self.training.name != "none" and not self.training.epochs:
            raise ValueError("training.epochs=0 trains nothing.\nUse training=none for that, or 1 or more epochs.")
        if self.k == 1:
            raise ValueError("k=1 gives no covariance.\nUse k=2 or more.")
        return self

    def plain(self) -> dict[str, Any]:
        """Without the keys that the chosen groups do not have."""
        return self.model_dump(exclude_unset=True)


class Execution(Section):
    """How a job is run. No result depends on it, beyond rounding."""

    seed: Annotated[list[Whole], Field(min_length=1), BeforeValidator(lambda s: s if isinstance(s, list) else [s])]
    device: Annotated[str, Field(pattern=r"^(auto|cpu|cuda(:\d+)?)$")]
    force: bool
    checkpoint_seconds: NonNegative


def explained(error: ValidationError, prefix: str = "") -> UserError:
    """The first mistake, in the words of the command line."""
    first = error.errors()[0]
    message = first["msg"].removeprefix("Value error, ").removeprefix("Input ")
    if not first["loc"]:
        return UserError(message)
    key = prefix + ".".join(part for part in first["loc"] if isinstance(part, str) and part.isidentifier())
    if first["type"] in ("extra_forbidden", "unexpected_keyword_argument"):
        return UserError(f"{key} is not a setting.\nRemove it. `gradcov --cfg job` lists the settings.")
    if first["type"].startswith("missing"):
        return UserError(f"{key} has no value.\nGive one: {key}=...")
    if first["type"] == "tuple_type":
        message = f"should be a list, such as [{first['input']}]"
    if key == "device":
        message = "should be auto, cpu, cuda or cuda:N"
    return UserError(f"{key}={first['input']} is not allowed.\nIt {message[0].lower()}{message[1:]}.")


def caption(key: str, value: str) -> str:
    """A setting in a name or a legend, without as much of its key as goes without saying."""
    return (
        value if key in ("dataset", "model") else f"{key.removeprefix('training.').removeprefix('estimator.')}={value}"
    )


def flattened(tree: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, value in tree.items():
        flat |= flattened(value, f"{prefix}{key}.") if isinstance(value, dict) else {f"{prefix}{key}": value}
    return flat
