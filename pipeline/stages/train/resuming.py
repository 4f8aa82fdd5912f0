"""Which attributes of a training method a checkpoint can hold, and how."""

from collections import Counter, OrderedDict
from typing import Any

import torch
from torch import Tensor

from pipeline.config.settings import Section
from pipeline.curvature.containers import tensors_in
from pipeline.models.stack import ModelStack
from pipeline.stages.estimate.batches import NoisyBatches
from pipeline.stages.preprocess import Problem

GIVEN = (Problem, Section, ModelStack, NoisyBatches)  # a new job makes these anew
PLAIN = (type(None), bool, int, float, str, torch.dtype, torch.device, torch.Size)
LOST = ""


class Resumable:
    """A part of a training method, whose attributes are saved as the method's are."""

    def state_dict(self) -> dict[str, Any]:
        return saved_attributes(self)

    def load_state_dict(self, state: dict[str, Any]) -> None:
        restore_attributes(self, state)


def saved_attributes(method: object) -> dict[str, Any]:
    state = {name: _state_of(value) for name, value in _attributes(method).items()}
    return {name: value for name, value in state.items() if _is_plain(value)}


@torch.no_grad()
def restore_attributes(method: object, state: dict[str, Any]) -> None:
    for name, saved in state.items():
        present = getattr(method, name, None)
        if hasattr(present, "load_state_dict"):
            present.load_state_dict(saved)  # type: ignore[union-attr]
        elif _are_alike(present, saved):
            present.copy_(saved)  # type: ignore[union-attr]  # others may refer to it
        else:
            setattr(method, name, saved)


def objects_of(method: object) -> dict[str, str]:
    """The class of each attribute that is no plain value, or else `LOST`.

    A tensor that shares its memory with another is lost too, since that link would be.
    """
    objects = {}
    tensors = []
    for name, value in _attributes(method).items():
        if _is_plain(value):
            tensors += [(name, one) for one in tensors_in(value) if one.numel()]
        elif _is_plain(_state_of(value)):
            objects[name] = type(value).__name__
        else:
            objects[name] = LOST
        if isinstance(value, Resumable):
            inner = objects_of(value)
            objects |= {f"{name}.{key}": kind for key, kind in inner.items()}

    seen = set()
    for name, tensor in tensors if len(tensors) > 1 else []:
        memory = tensor.untyped_storage()
        if memory in seen:
            objects[name] = LOST
        seen.add(memory)
    return objects


def _attributes(method: object) -> dict[str, Any]:
    return {
        name: value
        for name, value in vars(method).items()
        if not name.startswith("_") and not isinstance(value, GIVEN)
    }


def _state_of(value: Any) -> Any:
    if hasattr(value, "state_dict") and hasattr(value, "load_state_dict"):
        return value.state_dict()
    return value


def _is_plain(value: Any) -> bool:
    """Subclasses do not count: NumPy's float64 is a float, but does not load."""
    if type(value) in (dict, OrderedDict, Counter):
        return all(map(_is_plain, value.items()))
    if type(value) in (list, tuple):
        return all(map(_is_plain, value))
    return type(value) in PLAIN or isinstance(value, Tensor)


def _are_alike(one: object, other: object) -> bool:
    if not isinstance(one, Tensor) or not isinstance(other, Tensor):
        return False
    return one.shape == other.shape and one.dtype == other.dtype
