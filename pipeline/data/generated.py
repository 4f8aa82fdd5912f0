"""Random inputs, and targets from a random model plus a little noise."""

import hashlib
from typing import Annotated, Literal

import torch
from pydantic import ConfigDict, Field
from pydantic.dataclasses import dataclass
from torch import Tensor

from pipeline.config.settings import Count, NonNegative, Positive
from pipeline.data.dataset import Rows, Split
from pipeline.models.mlp import MLP
from pipeline.runtime.errors import UserError
from pipeline.runtime.streams import seeded, stream

NOISE_FREEDOM = 3  # the degrees of freedom of noise_shape=student


@dataclass(frozen=True, config=ConfigDict(extra="forbid"))
class Generated:
    """Each seed draws its own rows, and its own teacher to make their targets."""

    rows: Count  # for training
    held_out: Count  # rows for validation, and as many for testing
    features: Count
    std: Positive  # of each feature
    noise_std: NonNegative  # inherent in the "clean" targets
    correlated: bool = False
    # If given, the inputs follow Student's t in place of the Gaussian.
    degrees_of_freedom: Annotated[int, Field(gt=2)] | None = None
    hidden: tuple[Count, ...] = ()  # the widths of the teacher's hidden layers
    bias: bool = False  # whether the teacher has biases
    # The largest eigenvalue of the inputs' covariance over the smallest.
    condition_number: Annotated[float, Field(ge=1, allow_inf_nan=False)] | None = None
    noise_shape: Literal["gaussian", "student", "heteroscedastic"] = "gaussian"

    outputs = 1
    description = ""

    def __post_init__(self) -> None:
        if self.features == 1 and self.condition_number not in (None, 1):
            raise UserError(
                "One feature always has a condition number of 1.\n"
                "Raise dataset.features, or leave out dataset.condition_number."
            )

    @property
    def fingerprint(self) -> str:
        """The recipe stands for the content, which follows from it and the seed."""
        # Runs of 0.1.0 and 0.2.0 are found by a recipe without these two defaults.
        recipe = repr(self).replace(", condition_number=None", "")
        recipe = recipe.replace(", noise_shape='gaussian'", "")
        return hashlib.sha256(recipe.encode()).hexdigest()

    def split(self, seed: int) -> Split:
        with seeded(seed, "teacher"):
            teacher = MLP(self.features, self.outputs, self.hidden, self.bias)
        teacher.requires_grad_(False)
        return Split(
            train=self._draw(self.rows, teacher, seed, "train"),
            val=self._draw(self.held_out, teacher, seed, "val"),
            test=self._draw(self.held_out, teacher, seed, "test"),
            teacher=teacher,
        )

    def _draw(self, rows: int, teacher: MLP, seed: int, part: str) -> Rows:
        generator = stream(seed, "data", part)
        inputs = torch.empty(rows, self.features)
        inputs.normal_(0, self.std, generator=generator)
        if self.condition_number is not None:
            inputs = inputs @ self._stretching(self.condition_number, seed)
        elif self.correlated:
            inputs = inputs @ self._mixing(seed)
        if self.degrees_of_freedom is not None:
            inputs *= _student_factors(rows, self.degrees_of_freedom, generator)
        noise = torch.randn(rows, self.outputs, generator=generator)
        if self.noise_shape == "student":
            noise *= _student_factors(rows, NOISE_FREEDOM, generator)
        if self.noise_shape == "heteroscedastic":
            first = inputs[:, :1]
            noise *= first.abs() / first.square().mean().sqrt()
        noise *= self.noise_std
        targets = teacher(inputs)
        targets += noise
        return Rows(inputs, targets)

    def _mixing(self, seed: int) -> Tensor:
        """(features, features). Its columns have length 1, so the variances stay."""
        generator = stream(seed, "covariance")
        mixing = torch.randn(self.features, self.features, generator=generator)
        return mixing / mixing.norm(dim=0)

    def _stretching(self, condition_number: float, seed: int) -> Tensor:
        """(features, features). The eigenvalues fall evenly on a log scale.

        Their mean stays. Correlated features are rotated, so no scaling undoes it.
        """
        eigenvalues = condition_number ** torch.linspace(0, -1, self.features)
        stretching = torch.diag((eigenvalues / eigenvalues.mean()).sqrt())
        if not self.correlated:
            return stretching
        rotation, _ = torch.linalg.qr(self._mixing(seed))
        return stretching @ rotation


def _student_factors(rows: int, freedom: int, generator: torch.Generator) -> Tensor:
    """(rows, 1). They turn Gaussian rows into Student's t of the same variance."""
    chi = torch.randn(rows, freedom, generator=generator).norm(dim=1, keepdim=True)
    return (freedom - 2) ** 0.5 / chi
