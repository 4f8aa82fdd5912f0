"""What SLURM says."""

import re
import subprocess


def queued_jobs() -> set[str] | None:
    """The ids of the user's pending and running jobs. None if the controller does not answer."""
    try:
        return set(_output("squeue", "--me", "--noheader", "--array", "--format=%i").split())
    except FileNotFoundError:  # the project was copied off the cluster
        return set()
    except subprocess.SubprocessError:
        return None


def array_limit() -> int:
    try:
        config = _output("scontrol", "show", "config")
    except (OSError, subprocess.SubprocessError):
        config = ""
    limits = re.findall(r"(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d+)", config)
    return max(1, min(map(int, limits), default=1000))


def _output(*command: str) -> str:
    return subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout
