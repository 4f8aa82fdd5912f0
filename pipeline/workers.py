"""The processes that share a job's batches. Outside torchrun there is one, and nothing here communicates."""

import io
import os
from dataclasses import dataclass
from typing import Any, Self, TypeVar

import torch
import torch.distributed as dist
from torch import Tensor

T = TypeVar("T")


@dataclass(frozen=True)
class Workers:
    """Batch j belongs to worker j mod `size`. Worker 0 leads: it evaluates and logs."""

    rank: int = 0
    size: int = 1

    @classmethod
    def from_torchrun(cls) -> Self:
        if int(os.environ.get("WORLD_SIZE", 1)) == 1 or "RANK" not in os.environ:
            return cls()
        dist.init_process_group("gloo")
        return cls(dist.get_rank(), dist.get_world_size())

    @property
    def leads(self) -> bool:
        return self.rank == 0

    def sum(self, tensor: Tensor) -> Tensor:
        if self.size > 1:
            dist.all_reduce(tensor)
        return tensor

    def gather(self, value: T, device: torch.device | str = "cpu") -> list[T]:
        """Every worker's `value` in the order of rank, with its tensors on `device`."""
        if self.size == 1:
            return [value]
        torch.save(value, buffer := io.BytesIO())
        parts: list[Any] = [None] * self.size
        dist.all_gather_object(parts, buffer.getvalue())
        return [torch.load(io.BytesIO(part), map_location=device, weights_only=False) for part in parts]

    def agree(self, value: T, device: torch.device | str = "cpu") -> T:
        """The leader's `value`."""
        return self.gather(value if self.leads else None, device)[0]  # type: ignore[return-value]

    def dismiss(self) -> None:
        """The leader tells the others that there is no further job."""
        if self.size > 1:
            if self.leads:
                self.agree(None)
            dist.destroy_process_group()
