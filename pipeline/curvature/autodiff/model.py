"""Any module as a function of one flat vector of weights, and its gradients."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property, partial, reduce
from typing import Any

import torch
from torch import Tensor, nn

from pipeline.curvature.autodiff.vmap import (
    HIDDEN,
    Run,
    how_many_fit,
    vectorised,
    vmap_or_loop,
)
from pipeline.curvature.containers import map_tensors, tensors_in
from pipeline.curvature.parameters import Parameters

REENTRANT = (
    "A reentrant checkpoint hides its layers' gradients: give torch.utils.checkpoint "
    "use_reentrant=False, or turn checkpointing off."
)

# From the model and a batch of any form to (outputs, targets).
Forward = Callable[[nn.Module, Any], tuple[Tensor, Any]]


class FlatModel:
    """The trainable parameters of `module`, in the order of `module.parameters()`.

    Attributes:
        forward: how the caller wants it run, if not as `module(inputs)`.
        parameters: the trainable ones. `device` is that of the first.
        layout: their names and shapes.
        sizes: the number of entries in each of them. `size` is the sum.
        whole_size: the number of entries in all parameters, the frozen ones too.
        reached: the positions of the parameters that have had a gradient.
        vmap_failed: what vmap has failed to go over: "batches", or "passes".
        swapped_shapes: of outputs for which vmap was seen to swap every parameter.
    """

    def __init__(self, module: nn.Module, forward: Forward | None = None) -> None:
        trainable = _trainable_parameters(module)
        shapes = tuple(tuple(value.shape) for value in trainable.values())
        dtypes = tuple(value.dtype for value in trainable.values())
        self.module = module
        self.forward = forward
        self.parameters = list(trainable.values())
        self.device = self.parameters[0].device
        self.layout = Parameters(tuple(trainable), shapes, dtypes)
        self.sizes = self.layout.sizes
        self.size = self.layout.size
        self.whole_size = sum(value.numel() for value in module.parameters())
        self.reached: set[int] = set()
        self.vmap_failed: set[str] = set()
        self.swapped_shapes: set[torch.Size] = set()

    def weights(self) -> Tensor:
        """A copy of the trainable parameters, as (size,)."""
        return torch.cat([value.detach().reshape(-1) for value in self.parameters])

    def load(self, weights: Tensor) -> None:
        """Write `weights` (size,) into the module."""
        for value, part in zip(self.parameters, weights.split(self.sizes), strict=True):
            value.data.copy_(part.view(value.shape))

    def outputs(self, inputs: Any) -> Tensor:
        """The module's, for one batch."""
        outputs, _ = self.run(inputs)
        return outputs

    def run(self, batch: Any) -> tuple[Tensor, Any]:
        """The outputs for one batch, and the targets if `forward` finds them."""
        if self.forward is None:
            with self._differentiable():
                outputs = self.module(batch)
            if not isinstance(outputs, Tensor):
                raise ValueError(
                    f"The model returned a {type(outputs).__name__}. Wrap it so that "
                    "it returns one tensor, or pick the tensor with estimate_hessian's "
                    "forward=."
                )
            return outputs, None

        with self._differentiable():
            result = self.forward(self.module, batch)
        is_pair = isinstance(result, tuple | list) and len(result) == 2
        if not is_pair or not isinstance(result[0], Tensor):
            raise ValueError(
                "forward must return (outputs, targets), where the outputs are one "
                "tensor, such as model(**inputs).logits."
            )
        return result

    @torch.enable_grad()
    def pull_back(
        self, outputs: Tensor, cotangent: Tensor, create_graph: bool = False
    ) -> Tensor:
        """The gradient (size,) of ⟨outputs, cotangent⟩. Unused parameters get zeros."""
        parts = torch.autograd.grad(
            (_attached(outputs) * cotangent).sum(),
            self.parameters,
            retain_graph=True,
            create_graph=create_graph,
            materialize_grads=True,
        )
        return torch.cat([part.to_dense().reshape(-1) for part in parts])

    def linearise(self, weights: Tensor, inputs: Tensor) -> "ForwardPass":
        """Run `inputs` (batches, rows, ...), each at its `weights` (batches, size)."""
        return ForwardPass(self, self.run, [inputs], weights.detach())

    @contextmanager
    def _differentiable(self) -> Iterator[None]:
        """Without cuDNN for recurrent layers: it has no backward pass in eval mode.

        `cudnn.flags` would reset the other flags, and raises beside `fp32_precision`.
        """
        was_enabled = torch.backends.cudnn.enabled
        if any(isinstance(part, nn.RNNBase) for part in self.module.modules()):
            torch.backends.cudnn.enabled = False
        try:
            yield
        finally:
            torch.backends.cudnn.enabled = was_enabled


class ForwardPass:
    """The model run on several batches, and kept for many backward passes.

    The batches go through vmap together if they are tensors and the model allows it.

    Args:
        arguments: those of `run`, each with an entry for each batch.
        weights: (batches, size), where they are not the module's own. They may be left
            loaded in it.

    Attributes:
        outputs: (batches, ...).
        targets: those that `run` found, for a batch that came alone.
    """

    @torch.enable_grad()
    def __init__(
        self,
        model: FlatModel,
        run: Run,
        arguments: Sequence[Any],
        weights: Tensor | None = None,
    ) -> None:
        self.model = model
        self.run = run
        self.arguments = arguments
        self.targets: Any = None
        self._weights = weights
        self._batches = len(arguments[0])
        attached = self._either(lambda: [self._together], lambda: self._each)
        self.outputs = torch.cat(attached).detach()
        self._last_step = attached[0].grad_fn

    def gives_probabilities(self) -> bool:
        """Whether the model ends in a sigmoid or a softmax.

        The outputs' range alone would not tell, since small logits lie in it too.
        """
        step = self._last_step
        while step and not step.name().startswith(("SigmoidBack", "SoftmaxBack")):
            earlier = [node for node, _ in step.next_functions if node]
            step = earlier[0] if len(earlier) == 1 else None
        return step is not None and self.outputs.equal(self.outputs.clamp(0, 1))

    @torch.enable_grad()
    def gradients(self, cotangents: Tensor) -> Tensor:
        """From (passes, *outputs.shape) to (passes, batches, size)."""
        passes = len(cotangents)
        cotangents = cotangents.reshape(passes, *self.outputs.shape).to(self.outputs)
        dtype = reduce(torch.promote_types, self.model.layout.dtypes)
        # In memory they lie batch after batch, as the accumulator wants them.
        found = cotangents.new_empty(
            self._batches, passes, self.model.size, dtype=dtype
        )
        found = found.transpose(0, 1)

        def together() -> None:
            self._send_back(self._together, self._stand_ins, cotangents, found)

        def in_turn() -> None:
            leaves = self.model.parameters
            for batch, outputs in enumerate(self._each):
                own = slice(batch, batch + 1)
                self._load_weights_of(batch)
                self._send_back(outputs, leaves, cotangents[:, own], found[:, own])

        self._either(together, in_turn)
        return found

    def _either(self, together: Callable[[], Any], in_turn: Callable[[], Any]) -> Any:
        if self._batches == 1:
            return in_turn()
        return vmap_or_loop(self.model.vmap_failed, "batches", together, in_turn)

    @cached_property
    def _stand_ins(self) -> list[Tensor]:
        """Each parameter's value in each batch, as (batches, *shape)."""
        values = []
        for parameter, span in zip(
            self.model.parameters, self.model.layout.spans.values(), strict=True
        ):
            shape = (self._batches, *parameter.shape)
            if self._weights is None:
                value = parameter.detach().expand(shape)
            else:
                value = self._weights[:, span].reshape(shape).to(parameter.dtype)
            values.append(value.requires_grad_())
        return values

    @cached_property
    def _together(self) -> Tensor:
        """The outputs (batches, ...) of the stand-ins."""
        model = self.model
        outputs = vectorised(
            model.module, model.parameters, self._stand_ins, self.run, self.arguments
        )
        if outputs.shape not in model.swapped_shapes:  # a tenth of a small step's time
            total = _attached(outputs).sum()
            missed = torch.autograd.grad(
                total, model.parameters, retain_graph=True, allow_unused=True
            )
            if any(part is not None for part in missed):
                raise RuntimeError("The module holds a parameter that is not swapped.")
            model.swapped_shapes.add(outputs.shape)
        return outputs

    @cached_property
    def _each(self) -> list[Tensor]:
        """The outputs (1, ...) of each batch, from the module's own parameters."""
        each = []
        for batch, arguments in enumerate(zip(*self.arguments, strict=True)):
            copies = map_tensors(Tensor.clone, arguments)  # a module may change them
            self._load_weights_of(batch)
            outputs, self.targets = self.run(*copies)
            each.append(_attached(outputs)[None].clone())
        return each

    def _load_weights_of(self, batch: int) -> None:
        """A graph reads the module's weights, so its backward pass needs them too."""
        if self._weights is not None:
            self.model.load(self._weights[batch])

    def _send_back(
        self,
        outputs: Tensor,
        leaves: Sequence[Tensor],
        cotangents: Tensor,
        found: Tensor,
    ) -> None:
        """Fill `found` (passes, batches, size), a few passes at a time."""
        pull_back = partial(_pull_back, outputs, outputs.sum(), leaves)

        def fill(at_once: int) -> None:
            chunks = zip(cotangents.split(at_once), found.split(at_once), strict=True)
            for chunk, place in chunks:
                if len(chunk) == 1:
                    parts = pull_back(chunk[0])
                else:
                    parts = torch.vmap(pull_back)(chunk)
                for position, columns in enumerate(place.split(self.model.sizes, 2)):
                    if position in parts:
                        columns.view(parts[position].shape).copy_(parts[position])
                    else:
                        columns.zero_()
                self.model.reached.update(parts)
                del parts  # before the next are made

        inputs = sum(tensor.numel() for tensor in tensors_in(self.arguments))
        for_a_batch = max(
            self.model.whole_size, inputs // self._batches, HIDDEN * outputs[0].numel()
        )
        at_once = how_many_fit(len(outputs) * for_a_batch, outputs)
        failed = self.model.vmap_failed
        vmap_or_loop(failed, "passes", partial(fill, at_once), partial(fill, 1))


def _pull_back(
    outputs: Tensor, total: Tensor, leaves: Sequence[Tensor], cotangent: Tensor
) -> dict[int, Tensor]:
    """The gradient of each leaf that has one, by its position. `total` is Σ outputs."""
    # Passed as grad_outputs, the cotangent would make torch import SymPy, which takes
    # most of a second.
    with outputs.register_hook(lambda _: cotangent):
        try:
            found = torch.autograd.grad(
                total, leaves, retain_graph=True, allow_unused=True
            )
        except RuntimeError as error:
            if "use_reentrant" in str(error):
                raise ValueError(REENTRANT) from error
            raise
    numbered = enumerate(found)
    return {place: part.to_dense() for place, part in numbered if part is not None}


def _attached(outputs: Tensor) -> Tensor:
    if not outputs.requires_grad:
        raise ValueError(
            "The model's output does not depend on a trainable parameter. Remove "
            "detach or no_grad. If eval() merges adapters into frozen weights, turn "
            f"that off. {REENTRANT}"
        )
    return outputs


def _trainable_parameters(module: nn.Module) -> dict[str, nn.Parameter]:
    if not isinstance(module, nn.Module):
        kind = type(module).__name__
        remedy = " Pass its .module()." if kind == "ExportedProgram" else ""
        raise ValueError(
            f"The model must be a torch.nn.Module, but is a {kind}.{remedy}"
        )
    named = module.named_parameters()
    trainable = {name: value for name, value in named if value.requires_grad}
    if not trainable:
        raise ValueError(
            "The model has no trainable parameters. "
            "Set requires_grad=True on at least one."
        )
    for value in trainable.values():
        if nn.parameter.is_lazy(value) or value.is_complex():
            raise ValueError(
                "The model has lazy or complex parameters. "
                "Use real ones, and run a lazy model once."
            )
    if any(value.is_inference() for value in module.parameters()):
        raise ValueError(
            "The model was built under torch.inference_mode(), so it has no "
            "gradients. Build it outside."
        )
    return trainable
