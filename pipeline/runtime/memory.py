"""How many seeds fit on a device at once, and how little to keep between them."""

import math
import os
from collections.abc import Callable
from typing import Generic, TypeVar

import torch

from pipeline.curvature.memory import capacity
from pipeline.runtime.devices import SEAT

# A CPU gains nothing from a stack once its operations are long, and it loses its cache.
CPU_WORKING_BYTES = 1 << 27
PROCESS_BYTES = 600 << 20  # for Python and torch, and for making one seed's data

T = TypeVar("T")


def seeds_that_fit(bytes_per_seed: int, device: torch.device) -> int:
    """At least one. Half of the memory is left for working with them."""
    return max(1, int(budget(device) / 2 / bytes_per_seed))


def seeds_to_evaluate_together(bytes_per_seed: int, device: torch.device) -> int:
    working = budget(device) / 4
    if device.type == "cpu":
        working = min(working, CPU_WORKING_BYTES)
    return max(1, int(working / bytes_per_seed))


def budget(device: torch.device) -> float:
    """The bytes that this process has for tensors, beside the others on its device."""
    if device.type == "cuda":
        return capacity(device) / SEAT["sharing"]
    share = min(capacity(device), _slurm_limit()) / SEAT["sharing"]
    return max(share - PROCESS_BYTES, share / 4)


def _slurm_limit() -> float:
    """Not every cluster that kills a job for its memory puts it in a cgroup."""

    def number(name: str) -> int:
        value = os.environ.get(f"SLURM_{name}", "")
        return int(value) if value.isdigit() else 0

    megabytes = (
        number("MEM_PER_NODE")
        or number("MEM_PER_GPU") * number("GPUS_ON_NODE")
        or number("MEM_PER_CPU") * number("CPUS_ON_NODE")
    )
    return megabytes << 20 or math.inf


def is_out_of_memory(error: BaseException) -> bool:
    if isinstance(error, torch.OutOfMemoryError | MemoryError):
        return True
    # The CPU's allocator and some backends raise a plain RuntimeError.
    phrases = ("can't allocate memory", "out of memory")
    return isinstance(error, RuntimeError) and any(p in str(error) for p in phrases)


class Latest(Generic[T]):
    """A cache of one value, for things too large to keep several of.

    Unlike `lru_cache`, it frees the old value before it makes the new one.
    """

    def __init__(self) -> None:
        self._held: tuple[object, T] | None = None

    def get(self, key: object, make: Callable[[], T]) -> T:
        if self._held is None or self._held[0] != key:
            self._held = None
            self._held = (key, make())
        return self._held[1]

    def clear(self) -> None:
        self._held = None
