"""The device that a job computes on."""

import os

import torch

from pipeline.runtime.console import counted
from pipeline.runtime.errors import UserError

CPU = torch.device("cpu")

# Which of the parallel launcher's processes this is, and how many use its device.
SEAT = {"number": 0, "sharing": 1}


def named_device(name: str) -> torch.device | None:
    """The device of that name, whether or not this machine has it. None for "auto"."""
    if name == "auto":
        return None
    try:
        return torch.device(name)
    except RuntimeError:
        raise UserError(
            f"device={name} is not allowed.\n"
            "It should be auto, cpu, cuda, cuda:N, or another device that torch knows."
        ) from None


def chosen_device(name: str, rank: int = 0) -> torch.device:
    """The device for the worker of this `rank`. Processes take the GPUs in turn."""
    device = named_device(name)
    if device is None:
        return CPU if _why_no_gpu(_next_gpu(rank)) else _next_gpu(rank)
    if device.type == "cpu":
        return CPU
    if device.type == "cuda":
        gpu = _next_gpu(rank) if device.index is None else device
        if reason := _why_no_gpu(gpu):
            raise UserError(
                f"device={name} is not available: {reason}.\n"
                f"Use device=cpu or device=auto. {_wheel_advice()}"
            )
        return gpu
    if reason := _why_it_fails(device):
        raise UserError(
            f"device={name} is not available, or has no float64: {reason}\n"
            "Use device=cpu or device=auto."
        )
    return torch.empty(0).to(device).device  # with its index


def fallback(name: str) -> str:
    """What to tell the user if "auto" is the CPU, although there is a GPU. Else ""."""
    is_reserved = os.environ.get("SLURM_JOB_GPUS") or os.environ.get("SLURM_STEP_GPUS")
    if name != "auto" or not (is_reserved or torch.cuda.device_count()):
        return ""
    reason = _why_no_gpu(_next_gpu(0))
    if not reason:
        return ""
    gpu = "A GPU is reserved" if is_reserved else "There is a GPU"
    return f"{gpu}, but device=auto fell back to the CPU: {reason}. {_wheel_advice()}"


def described(device: torch.device) -> str:
    if device.type == "cuda":
        return f"{device} ({torch.cuda.get_device_name(device)})"
    return str(device)


def _next_gpu(rank: int) -> torch.device:
    count = max(torch.cuda.device_count(), 1)
    return torch.device("cuda", (SEAT["number"] + rank) % count)


def _why_no_gpu(gpu: torch.device) -> str:
    """torch also counts GPUs that its build, or their driver, is too old or new for."""
    count = torch.cuda.device_count()
    if gpu.index >= count:
        return f"torch {torch.__version__} sees {counted(count, 'GPU')}"
    return _why_it_fails(gpu)


def _why_it_fails(device: torch.device) -> str:
    """Try one operation, in float64, since covariances are kept in that."""
    try:
        float(torch.ones(2, dtype=torch.float64).to(device).sum())
    except Exception as error:  # each backend refuses in a way of its own
        return str(error).strip().partition("\n")[0][:150].rstrip(".") or repr(error)
    return ""


def _wheel_advice() -> str:
    build = f"CUDA {torch.version.cuda}" if torch.version.cuda else "the CPU alone"
    return (
        f"This torch is built for {build}. A GPU needs a wheel for at most the CUDA "
        "version that nvidia-smi shows: cu126 serves CUDA 12, and cards as old as the "
        "V100."
    )
