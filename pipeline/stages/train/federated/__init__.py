"""training=federated: clients that hold the rows, and a server that holds none.

`Federated` carries every tensor between the two sides, and alone counts the bytes.

splits.py    which client holds which rows
clients.py   what a client can compute
base.py      the two sides of a method. Each further file is one method
"""

from dataclasses import replace
from typing import Any

import torch
from pydantic import ValidationError
from torch import Tensor, nn

from pipeline.config.components import build, built_in, locate_subclass
from pipeline.config.mistakes import explained
from pipeline.config.settings import TrainingSettings
from pipeline.data.build import checked_split
from pipeline.data.dataset import Dataset
from pipeline.models.mlp import is_linear
from pipeline.runtime.errors import DoesNotApply, UserError
from pipeline.runtime.streams import stream
from pipeline.stages.preprocess import Problem
from pipeline.stages.train.base import TrainingMethod
from pipeline.stages.train.federated.algorithm1 import Algorithm1
from pipeline.stages.train.federated.base import Answers, FederatedMethod, Message
from pipeline.stages.train.federated.clean_covariance import CleanCovariance
from pipeline.stages.train.federated.clients import (
    Clients,
    FederatedSettings,
    Federation,
    of_clients,
)
from pipeline.stages.train.federated.fedadam import FedAdam
from pipeline.stages.train.federated.fedavg import FedAvg
from pipeline.stages.train.federated.gradient import GradientDescent
from pipeline.stages.train.federated.gram import Gram
from pipeline.stages.train.federated.lbfgs import LBFGS
from pipeline.stages.train.federated.paired import Paired
from pipeline.stages.train.federated.splits import COLUMN, columns_of

__all__ = ["Answers", "Clients", "Federated", "FederatedMethod", "Federation"]

METHODS: dict[str, type[FederatedMethod]] = {
    "gradient": GradientDescent,
    "fedavg": FedAvg,
    "fedadam": FedAdam,
    "lbfgs": LBFGS,
    "gram": Gram,
    "clean_covariance": CleanCovariance,
    "algorithm1": Algorithm1,
    "paired": Paired,
}
# The keys of `training` that only some of those read, or none.
METHODS_KEYS = (
    "lr",
    "local_steps",
    "local_lr",
    "decay",
    "optimizer",
    "precondition",
    "gradient",
    "update_every",
    "damping",
)


class Federated(TrainingMethod):
    """An epoch is a round."""

    def __init__(self, problem: Problem, **keys: Any) -> None:
        super().__init__(problem)
        settings = federated_settings(self.settings)
        self._clients = Clients.of(problem, settings)
        self._federation = self._clients.federation
        self.server = _server(self.weights.double().clone(), self._federation)
        self.answers: Message = {}  # each client's last
        self.is_known = torch.zeros_like(self._clients.rows, dtype=torch.bool)

        zeros = torch.zeros_like(self.weights[:, 0], dtype=torch.float64)
        self.bytes_up = zeros.clone()  # of all clients
        self.bytes_down = zeros.clone()
        self.rounds_to_target = zeros + torch.nan
        self.bytes_to_target = zeros + torch.nan

    def train_epoch(self, path_length: int) -> None:
        self.server.round = self.epoch
        is_asked = self._reachable() & self.server.wanted()
        is_new = is_asked & ~self.is_known
        self.is_known |= is_asked
        rows = self._clients.rows

        message = self._as_sent(self.server.message())
        self.bytes_down += is_asked.sum(1) * _bytes(message, leading=1)
        side = type(self.server)  # the class, so that no client reaches the server
        if is_new.any():
            introductions = self._ask(side.introduce, message, is_new, {})
            self.bytes_up += is_new.sum(1) * rows.element_size()  # its number of rows
            self.server.meet(Answers(introductions, rows * is_new, is_new))
        self.answers = self._ask(side.answer, message, is_asked, self.answers)
        self.server.step(
            Answers(self.answers, rows * self.is_known, is_asked), self.rate
        )

        self.weights.copy_(self.server.weights)
        self._note_target()

    def metrics(self) -> dict[str, Tensor]:
        return {
            "cost/rounds": torch.full_like(self.bytes_up, self._rounds),
            "cost/bytes_up": self.bytes_up / self._federation.clients,
            "cost/bytes_down": self.bytes_down / self._federation.clients,
            "cost/rounds_to_target": self.rounds_to_target.clone(),
            "cost/bytes_to_target": self.bytes_to_target / self._federation.clients,
        }

    @classmethod
    def stacks(cls, settings: TrainingSettings) -> bool:
        """A table's rare groups are among the training rows of only some seeds."""
        keys = federated_settings(settings)
        says_so = vars(method_class(keys.method)).get("can_be_stacked", False)
        return says_so and not keys.split.startswith(COLUMN)

    @classmethod
    def check_problem(
        cls, settings: TrainingSettings, dataset: Dataset, module: nn.Module
    ) -> None:
        keys = federated_settings(settings)
        if keys.split.startswith(COLUMN):
            columns_of(checked_split(dataset, 0), keys.split.removeprefix(COLUMN))
        elif (keys.clients or 0) > dataset.rows:
            raise UserError(
                f"training.clients={keys.clients} is more than the {dataset.rows:,} "
                "training rows.\nUse fewer clients."
            )
        if method_class(keys.method).needs_linear_model and not is_linear(module):
            raise DoesNotApply(
                f"training.method={keys.method} is for a linear model only.\n"
                "Use model=linear, or another method."
            )

    @classmethod
    def unread_keys(cls, settings: TrainingSettings) -> dict[str, str]:
        keys = federated_settings(settings)
        unread = {}
        if isinstance(keys.method, str):
            read = METHODS[keys.method].reads(keys)
            reason = f"training.method={keys.method} has no use for it here"
            unread = {key: reason for key in METHODS_KEYS if key not in read}
        if not keys.warmup_epochs:
            unread["warmup_lr"] = "it needs training.warmup_epochs above 0"
        if keys.split.startswith(COLUMN):
            unread["clients"] = "each group in the column is a client"
        return unread

    @property
    def _rounds(self) -> int:
        """So far, with those of any warm-up."""
        return self.epoch + self.settings.warmup_epochs

    def _reachable(self) -> Tensor:
        """(seeds, clients). Each round draws its own, the same for every method."""
        federation = self._federation
        if federation.answering == federation.clients:
            return torch.ones_like(self.is_known)
        places = []
        for seed in self.problem.seeds:
            generator = stream(seed, "participation", self.epoch)
            places.append(torch.randperm(federation.clients, generator=generator))
        return (torch.stack(places) < federation.answering).to(self.problem.device)

    def _ask(
        self, client_side: Any, message: Message, is_asked: Tensor, earlier: Message
    ) -> Message:
        """The `earlier` answers, with new ones from the clients that are asked."""
        clients = replace(self._clients, round=self.epoch)
        is_everyone = bool(is_asked.all())
        if not is_everyone:
            # Seeds that ask fewer are filled up with others, whose answers are dropped.
            most = max(1, int(is_asked.sum(1).max()))
            asked_first = (~is_asked).byte().argsort(dim=1, stable=True)
            clients = clients.select(asked_first[:, :most])
        answers = self._as_sent(client_side(clients, message))
        self.bytes_up += is_asked.sum(1) * _bytes(answers, leading=2)
        if is_everyone:
            return earlier | answers

        merged = dict(earlier)
        is_sent = of_clients(is_asked, clients.numbers)
        for name, values in answers.items():
            if name not in merged:
                merged[name] = values.new_zeros(*is_asked.shape, *values.shape[2:])
            merged[name][is_asked] = values[is_sent]
        return merged

    def _as_sent(self, message: Message) -> Message:
        """Copies, so that neither side can change what the other holds."""
        sent = {}
        for name, values in message.items():
            if not isinstance(values, Tensor):
                raise UserError(
                    f"{name!r} is a {type(values).__name__}, but only tensors pass "
                    "between the clients and the server.\nSend it as a tensor."
                )
            dtype = values.dtype
            if dtype == torch.float64:
                dtype = self._federation.dtype
            sent[name] = values.to(dtype, copy=True)
        return sent

    def _note_target(self) -> None:
        least_squares = self.problem.least_squares
        if least_squares is None:
            return
        allowed = self._federation.settings.target * least_squares.least_error
        is_first = least_squares.excess_risk(self.weights) <= allowed
        is_first &= self.rounds_to_target.isnan()
        self.rounds_to_target = self.rounds_to_target.where(~is_first, self._rounds)
        self.bytes_to_target = torch.where(
            is_first, self.bytes_up, self.bytes_to_target
        )


def federated_settings(settings: TrainingSettings) -> FederatedSettings:
    keys = settings.model_dump()
    try:
        return FederatedSettings(**{key: keys[key] for key in keys if key[0] != "_"})
    except ValidationError as error:
        raise explained(error, "training.") from None


def method_class(method: str | dict[str, Any]) -> type[FederatedMethod]:
    if isinstance(method, str):
        return built_in(METHODS, method, "training.method")
    what = "a federated method"
    return locate_subclass(method, "training.method", FederatedMethod, what)


def _server(weights: Tensor, federation: Federation) -> FederatedMethod:
    method = federation.settings.method
    if isinstance(method, str):
        return METHODS[method](weights, federation)
    make = build("training.method", method | {"_partial_": True})
    server: FederatedMethod = make(weights, federation)
    return server


def _bytes(message: Message, leading: int) -> int:
    """For one client, beyond the `leading` dimensions of the seeds and the clients."""
    return sum(
        values.shape[leading:].numel() * values.element_size()
        for values in message.values()
    )
