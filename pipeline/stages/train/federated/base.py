"""What a federated method is made of."""

from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

import torch
from torch import Tensor

from pipeline.curvature.algebra.rounding import finite
from pipeline.stages.train.federated.clients import (
    Clients,
    FederatedSettings,
    Federation,
)
from pipeline.stages.train.resuming import Resumable

Message = dict[str, Tensor]


class Answers(NamedTuple):
    """What the server holds of the clients' answers.

    Attributes:
        values: each client's last answer, as (seeds, clients, ...). Zero before one.
        rows: the number of rows behind it, as (seeds, clients). Zero before one.
        is_fresh: whether it came in this round, as (seeds, clients).
    """

    values: Message
    rows: Tensor
    is_fresh: Tensor

    def fresh(self) -> "Answers":
        """With only this round's answers counting."""
        return self._replace(rows=self.rows * self.is_fresh)

    def average(self, values: Tensor) -> Tensor:
        """Of `values` (seeds, clients, ...), by the clients' rows, in float64."""
        shares = self.rows / self.rows.sum(1, keepdim=True).clamp(min=1)
        if not values.is_floating_point():
            values = values.to(shares)
        return torch.einsum("sc,sc...->s...", shares.to(values), values).double()

    def mean(self, name: str) -> Tensor:
        """The average answer, as (seeds, ...)."""
        return self.average(self.values[name])

    def sum_of_squares(self, vectors: Tensor) -> Tensor:
        """Σ n·vvᵀ (seeds, size, size), for `vectors` (seeds, clients, passes, size)."""
        weighed = vectors.double() * self.rows.sqrt()[..., None, None]
        return weighed.flatten(1, 2).mT @ weighed.flatten(1, 2)


class FederatedMethod(Resumable, ABC):
    """A client's side, in two static methods, and a server's side, in the rest.

    Only tensors pass between them. The server's have the shape (seeds, ...), and go to
    each client that is asked. The clients' are (seeds, clients, ...). The server's
    attributes go into the checkpoints, as those of a `TrainingMethod` do.

    Attributes:
        can_be_stacked: set it in your own class if no seed's numbers can reach another.
        needs_linear_model: whether the method applies to no other.
        weights: the model so far, as (seeds, size) in float64.
        round: the one under way. A warm-up ends with round 0.
    """

    can_be_stacked: ClassVar[bool] = False
    needs_linear_model: ClassVar[bool] = False

    @staticmethod
    def reads(settings: FederatedSettings) -> tuple[str, ...]:
        """For a built-in method, which of the `METHODS_KEYS` change its result."""
        return ("lr",)

    @staticmethod
    def introduce(clients: Clients, message: Message) -> Message:
        """What a client sends only once, beside its first answer."""
        return {}

    @staticmethod
    def answer(clients: Clients, message: Message) -> Message:
        """What a client sends whenever it is asked."""
        return {"gradient": clients.gradient(message["weights"])}

    def __init__(self, weights: Tensor, federation: Federation) -> None:
        self.weights = weights
        self.round = 0
        self._federation = federation

    @property
    def federation(self) -> Federation:
        return self._federation

    def message(self) -> Message:
        """What the server sends."""
        return {"weights": self.weights}

    def wanted(self) -> Tensor:
        """Whom it asks, if they can be reached, as (seeds, clients)."""
        shape = (len(self.weights), self.federation.clients)
        return self.weights.new_ones(shape, dtype=torch.bool)

    def meet(self, introductions: Answers) -> None:
        """Take in those of a round's newcomers, before its step."""

    @abstractmethod
    def step(self, answers: Answers, rate: float) -> None:
        """Change `weights`, at the end of a round."""


def inverse_of(matrix: Tensor, vectors: Tensor) -> Tensor:
    """The inverse of a covariance (seeds, size, size) of so many `vectors` (seeds,).

    Few vectors miss some directions, so then the diagonal is raised. Each parameter is
    scaled to variance 1 first, so that its units do not decide what counts as zero.
    """
    size = matrix.shape[-1]
    matrix = finite(matrix)  # a diverged seed must not stop the rest
    diagonal = matrix.diagonal(dim1=1, dim2=2)
    share = torch.where(vectors < 2 * size, size / vectors.clamp(min=1), 0.0)
    matrix = matrix + torch.diag_embed(share[:, None] * diagonal)
    scale = torch.where(diagonal > 0, diagonal.rsqrt(), 0.0)
    scales = scale[:, :, None] * scale[:, None, :]
    return torch.linalg.pinv(matrix * scales, rtol=1e-10, hermitian=True) * scales


def times(matrix: Tensor, vector: Tensor) -> Tensor:
    """(seeds, size, size) times (seeds, size)."""
    return (matrix @ vector[..., None])[..., 0]
