"""The typed settings of one run. docs/reference.md gives their meanings."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator


def _not_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("should be a number")
    return value


Count = Annotated[int, Field(gt=0), BeforeValidator(_not_boolean)]
Whole = Annotated[int, Field(ge=0), BeforeValidator(_not_boolean)]
Positive = Annotated[
    float, Field(gt=0, allow_inf_nan=False), BeforeValidator(_not_boolean)
]
NonNegative = Annotated[
    float, Field(ge=0, allow_inf_nan=False), BeforeValidator(_not_boolean)
]
Share = Annotated[float, Field(ge=0, le=1), BeforeValidator(_not_boolean)]
Rates = Positive | Annotated[list[Positive], Field(min_length=1)]

# Of a user's metric, and of each key of its dict. MLflow takes no others.
METRIC_NAME = r"[\w-]([\w.-]{0,98}[\w-])?"


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Replaceable(Section):
    """A group whose object may be the user's own.

    It then has a `_target_`, and its further keys are the arguments of that.
    """

    model_config = ConfigDict(extra="allow")

    name: str

    @property
    def own_keys(self) -> dict[str, Any]:
        """`_target_` and the further keys. Empty for a built-in object."""
        return dict(self.model_extra or {})


class NoiseSettings(Replaceable):
    std: NonNegative | None = None  # by default, the calibrated one
    scale: NonNegative | None = None  # or this multiple of the calibrated one
    inherent_std: NonNegative | Literal["auto"] = 0.0
    rescale: bool = False
    draw: Literal["once", "fresh", "mirrored"] = "once"


class EstimatorSettings(Replaceable):
    passes: Count | None = None  # without any, the gradients that the epoch saw
    centre_batches: bool = False
    truncate: Annotated[Share, Field(lt=1)] = 0.0

    @property
    def structure(self) -> str:
        """How the gradients' covariance is held. A `_target_` gets it whole."""
        return "low_rank" if self.own_keys else self.name


class TrainingSettings(Replaceable):
    start_distance: NonNegative | None = None
    epochs: Whole = 0
    lr: Rates = 0.001
    shuffle: bool = True
    early_stopping: Literal["none", "risk", "adversarial"] = "none"
    patience: Count = 10
    optimizer: Literal["gd", "adam", "whitened_adam"] = "adam"
    precondition: bool = False
    gradient: Literal["noisy", "clean"] = "noisy"
    update_every: Count | None = None
    warmup_epochs: Whole = 0
    warmup_lr: Positive = 0.01
    decay: Share = 0.0
    damping: NonNegative = 0.1

    @property
    def stops_early(self) -> bool:
        return self.early_stopping != "none"


class EvaluationSettings(Section):
    points: Count = 10
    spacing: Literal["even", "log"] = "even"
    radius: NonNegative = 0.1
    matrices: bool = False


class ProblemSettings(Section):
    """What every training reads. Runs that agree in this can share one."""

    dataset: dict[str, Any]  # `name`, `_target_`, and the arguments of that
    model: dict[str, Any]
    training: TrainingSettings
    batch_size: Count
    dtype: Literal["float32", "float64"]


class Settings(Section):
    """All that a result depends on, apart from the seed, the data and the code."""

    dataset: dict[str, Any]
    model: dict[str, Any]
    noise: NoiseSettings
    estimator: EstimatorSettings
    training: TrainingSettings
    evaluation: EvaluationSettings
    metrics: dict[str, dict[str, Any]] = Field(default={})  # each with its `_target_`
    batch_size: Count
    k: Count | None  # by default, all the batches that the training rows hold
    dtype: Literal["float32", "float64"]

    @property
    def problem(self) -> ProblemSettings:
        values = {key: getattr(self, key) for key in ProblemSettings.model_fields}
        return ProblemSettings(**values)

    @property
    def follows_path(self) -> bool:
        """Whether S is made of the gradients along an epoch, if training has those."""
        return not self.estimator.passes and not self.training.stops_early

    def plain(self) -> dict[str, Any]:
        """Without the keys that the chosen groups do not have."""
        return self.model_dump(exclude_unset=True)

    @model_validator(mode="after")
    def _has_no_stray_keys(self) -> Self:
        for group in ("noise", "estimator", "training"):
            keys = list(getattr(self, group).own_keys)
            if keys and "_target_" not in keys:
                raise ValueError(
                    f"{group}.{keys[0]} is not a setting.\n"
                    "Remove it. `gradcov --cfg job` lists the settings."
                )
        return self

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        noise = self.noise
        if noise.rescale and 0 in (noise.std, noise.scale):
            key = "std" if noise.std == 0 else "scale"
            raise ValueError(
                f"noise.rescale divides by the noise variance, but noise.{key}=0.\n"
                f"Give a positive {key}."
            )
        if self.estimator.centre_batches and self.batch_size < 2:
            raise ValueError(
                "estimator.centre_batches leaves nothing of one row.\n"
                "Use a batch_size of 2 or more."
            )
        for name in self.metrics:
            if not re.fullmatch(METRIC_NAME, name):
                raise ValueError(
                    f"metrics.{name} cannot be the name of a metric.\n"
                    "Use up to 100 letters, digits, _ and -."
                )
        if self.k == 1:
            raise ValueError("k=1 gives no covariance.\nUse k=2 or more.")
        return self


class CompleteSettings(Settings):
    """With the defaults that depend on the data filled in. The stages take these."""

    k: Count

    @classmethod
    def of(cls, settings: Settings) -> Self:
        return cls.model_validate(settings.plain())
