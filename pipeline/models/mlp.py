"""The built-in network, of which the linear model is the case without hidden layers."""

from itertools import pairwise
from typing import Literal

from pydantic import validate_call
from torch import Tensor, nn

from pipeline.config.settings import Count


class MLP(nn.Module):
    """From inputs (rows, in_features) to outputs (rows, out_features)."""

    @validate_call
    def __init__(
        self,
        in_features: int,
        out_features: int,
        hidden: tuple[Count, ...] = (),
        bias: bool = True,
        activation: Literal["relu", "tanh", "gelu"] = "relu",
    ) -> None:
        super().__init__()
        self.widths = (in_features, *hidden, out_features)
        self.has_bias = bias
        self.activation = activation
        self.layers = nn.ModuleList(
            nn.Linear(before, after, bias=bias)
            for before, after in pairwise(self.widths)
        )

    def forward(self, inputs: Tensor) -> Tensor:
        *hidden, last = self.layers
        activate = getattr(nn.functional, self.activation)
        for layer in hidden:
            inputs = activate(layer(inputs))
        return last(inputs)

    def extra_repr(self) -> str:
        return f"activation={self.activation}"


def has_closed_form(module: nn.Module) -> bool:
    """Whether layers.py gives its gradients."""
    if type(module) is not MLP or not is_all_trainable(module):
        return False
    return module.activation == "relu" or is_linear(module)


def is_linear(module: nn.Module) -> bool:
    """Whether the module is known to be linear. A subclass may compute anything."""
    if not is_all_trainable(module):
        return False
    if type(module) is MLP:
        return len(module.layers) == 1
    return type(module) is nn.Linear


def has_bias(module: nn.Module) -> bool:
    return any(name.endswith("bias") for name, _ in module.named_parameters())


def is_all_trainable(module: nn.Module) -> bool:
    return all(value.requires_grad for value in module.parameters())
