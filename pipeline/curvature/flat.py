"""Any module as a function of one flat vector of weights."""

import warnings
from collections.abc import Callable, Sequence
from itertools import groupby
from typing import Any

import torch
from torch import Tensor, nn

# From the outputs (batches, ...) to the derivatives of several losses with respect to them (losses, batches, ...).
Cotangents = Callable[[Tensor], Tensor]

WORKING_SET = 1 << 21  # elements in one vectorised backward pass, about


class FlatModel:
    """The trainable parameters, in the order of `module.parameters()`."""

    def __init__(self, module: nn.Module) -> None:
        if not isinstance(module, nn.Module):
            raise ValueError(f"The model must be a torch.nn.Module, but is a {type(module).__name__}.")
        named = {name: value for name, value in module.named_parameters() if value.requires_grad}
        if not named:
            raise ValueError("The model has no trainable parameters. Set requires_grad=True on at least one.")
        if any(nn.parameter.is_lazy(value) or value.is_complex() for value in named.values()):
            raise ValueError("The model has lazy or complex parameters. Use real ones, and run a lazy model once.")
        self.module, self.names, self.parameters = module, list(named), list(named.values())
        self.sizes = [value.numel() for value in self.parameters]
        self.size = sum(self.sizes)
        layers = groupby(named, key=lambda name: name.rpartition(".")[0])
        self.blocks = [size for _, names in layers if (size := sum(named[name].numel() for name in names))]
        self._vectorises = True

    def weights(self) -> Tensor:
        return torch.cat([value.detach().reshape(-1) for value in self.parameters])

    def load(self, weights: Tensor) -> None:
        for value, part in zip(self.parameters, weights.split(self.sizes), strict=True):
            value.data.copy_(part.view(value.shape))

    def outputs(self, inputs: Any) -> Tensor:
        # cuDNN's recurrent layers have no backward pass in eval mode.
        recurrent = torch.backends.cudnn.enabled and any(isinstance(part, nn.RNNBase) for part in self.module.modules())
        if recurrent and self.parameters[0].is_cuda:
            with torch.backends.cudnn.flags(enabled=False):
                outputs = self.module(inputs)
        else:
            outputs = self.module(inputs)
        if not isinstance(outputs, Tensor):
            raise ValueError(f"The model returned a {type(outputs).__name__}. Wrap it so that it returns one tensor.")
        return outputs

    def pull_back(self, outputs: Tensor, cotangent: Tensor, create_graph: bool = False) -> Tensor:
        """The flat gradient of ⟨outputs, cotangent⟩. Parameters that play no part get zeros."""
        if not outputs.requires_grad:
            raise ValueError("The model's output does not depend on a trainable parameter. Remove detach or no_grad.")
        parts = torch.autograd.grad(
            outputs, self.parameters, cotangent, retain_graph=True, create_graph=create_graph, materialize_grads=True
        )
        return torch.cat([(part.to_dense() if part.is_sparse else part).reshape(-1) for part in parts])

    def gradients(self, weights: Tensor, inputs: Tensor | Sequence[Any], cotangents: Cotangents) -> Tensor:
        """(losses, batches, size), for `inputs` (batches, ...) at `weights` (batches, size) or (size,)."""
        weights = weights.detach().expand(len(inputs), -1)
        with torch.enable_grad():
            if self._vectorises and isinstance(inputs, Tensor):
                try:
                    return self._vectorised(weights, inputs, cotangents)
                except Exception:  # vmap fails in many ways. An error that is not its own will come up again below.
                    self._vectorises = False
            return self._one_by_one(weights, inputs, cotangents)

    def _one_by_one(self, weights: Tensor, inputs: Tensor | Sequence[Any], cotangents: Cotangents) -> Tensor:
        outputs = []
        with torch.no_grad():
            for row, batch in zip(weights, inputs, strict=True):
                self.load(row)
                outputs.append(self.outputs(batch.clone() if isinstance(batch, Tensor) else batch))
        gradients = []
        for row, batch, wanted in zip(weights, inputs, cotangents(torch.stack(outputs)).unbind(1), strict=True):
            self.load(row)
            output = self.outputs(batch.clone() if isinstance(batch, Tensor) else batch)
            gradients.append(torch.stack([self.pull_back(output, cotangent) for cotangent in wanted]))
        return torch.stack(gradients, 1)

    def _vectorised(self, weights: Tensor, inputs: Tensor, cotangents: Cotangents) -> Tensor:
        parts = zip(weights.split(self.sizes, 1), self.parameters, strict=True)
        leaves = [part.reshape(len(part), *value.shape).to(value.dtype).requires_grad_() for part, value in parts]

        def forward(values: list[Tensor], batch: Tensor) -> Tensor:
            return torch.func.functional_call(self.module, dict(zip(self.names, values, strict=True)), (batch,))

        def backward(cotangent: Tensor) -> Tensor:
            found = torch.autograd.grad(outputs, leaves + self.parameters, cotangent, True, allow_unused=True)
            if any(part is not None for part in found[len(leaves) :]):
                raise RuntimeError("The module reaches a parameter by a reference that cannot be swapped.")
            pairs = zip(found, leaves, strict=False)
            return torch.cat([(torch.zeros_like(w) if g is None else g).reshape(len(w), -1) for g, w in pairs], 1)

        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "There is a performance drop")
            outputs = torch.vmap(forward)(leaves, inputs.clone())  # a module may change its input in place
            wanted = cotangents(outputs.detach())
            if len(wanted) == 1:
                return backward(wanted[0])[None]
            at_once = max(1, WORKING_SET // max(weights.numel(), inputs.numel(), outputs.numel()))
            return torch.vmap(backward, chunk_size=at_once if at_once < len(wanted) else None)(wanted)
