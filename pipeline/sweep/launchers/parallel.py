"""Jobs side by side on this machine, in joblib's processes.

As in base.py, torch is imported only once there is work.
"""

import itertools
import math
import multiprocessing
import os
import signal
import tempfile
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Event
from typing import Any

import joblib
from filelock import FileLock, Timeout

from pipeline.runtime.console import warn
from pipeline.runtime.errors import UserError
from pipeline.sweep.folder import SettingFolder, Spec
from pipeline.sweep.launchers.base import (
    Collect,
    JobFolders,
    Launcher,
    Watcher,
    folders_of,
)
from pipeline.sweep.progress import Progress

# Jobs redirect their output and seed torch, so each needs a process of its own.
OWN_PROCESSES = {"backend": "loky", "prefer": "processes", "require": None}
SECONDS_BETWEEN_LOOKS = 0.3


class Parallel(Launcher):
    """`config` holds the hydra.launcher keys, which are those of `joblib.Parallel`."""

    def __init__(self, config: dict[str, Any]) -> None:
        super().__init__(config)
        self.options = _joblib_options(config)
        self.gpus = 0  # that the jobs are spread over

    @property
    def processes(self) -> int:
        """By default one for each GPU, or else for each core."""
        if self.gpus and self.options["n_jobs"] == -1:
            return self.gpus
        return joblib.effective_n_jobs(self.options["n_jobs"])

    def check_setting(self, spec: Spec) -> None:
        import torch

        from pipeline.runtime.devices import chosen_device

        super().check_setting(spec)
        if chosen_device(spec.device).type == "cuda":
            self.gpus = 1 if ":" in spec.device else torch.cuda.device_count()

    def launch(
        self, jobs: list[JobFolders], collect: Collect, progress: Progress
    ) -> list[JobFolders]:
        """One killed process ends the whole pool.

        The jobs that were under way then get a second try, each alone.
        """
        with _collecting_meanwhile(folders_of(jobs), collect, progress):
            while jobs and not self._pool_survives(jobs):
                unended = [job for job in jobs if not _has_ended(job)]
                under_way = [job for job in unended if job[0].outcomes()]
                suspects = under_way or unended[:1]
                for job in suspects:
                    self._pool_survives([job])
                jobs = [job for job in unended if job not in suspects]
        return []

    def _pool_survives(self, jobs: list[JobFolders]) -> bool:
        import torch

        at_once = min(self.processes, len(jobs))
        threads = max(1, min(joblib.cpu_count() // at_once, torch.get_num_threads()))
        try:
            pool = joblib.Parallel(**self.options | {"n_jobs": self.processes})
            with tempfile.TemporaryDirectory(prefix="gradcov-") as seats:
                shares = (Path(seats), at_once, self.gpus, threads)
                given = (Path.cwd(), os.getpid(), dict(os.environ), *shares)
                pool([joblib.delayed(_work)(job, *given) for job in jobs])
        except BrokenExecutor:
            return False
        except (TimeoutError, multiprocessing.TimeoutError):
            raise UserError(
                f"A job outlasted hydra.launcher.timeout={self.options['timeout']}.\n"
                "Raise it or leave it out. The jobs carry on from their checkpoints."
            ) from None
        except (TypeError, ValueError) as error:
            raise UserError(
                f"The launcher failed: {error}\nCheck the hydra.launcher keys."
            ) from None
        return True


def _joblib_options(config: dict[str, Any]) -> dict[str, Any]:
    options = {key: value for key, value in config.items() if key != "_target_"}
    if not options["n_jobs"]:
        raise UserError(
            "hydra.launcher.n_jobs=0 runs nothing.\n"
            "Give a number of processes, or -1 for all cores."
        )
    for key, needed in OWN_PROCESSES.items():
        if options.get(key) not in (None, needed):
            warn(
                f"hydra.launcher.{key}={options[key]} does not apply, since "
                "each job needs a process of its own."
            )
    # Hydra types these as text, since they may also be "auto" or "2*n_jobs".
    for key in ("pre_dispatch", "batch_size", "max_nbytes"):
        with suppress(KeyError, TypeError, ValueError):
            options[key] = int(options[key])
    return options | OWN_PROCESSES


def _work(
    job: JobFolders,
    folder: Path,
    submitter: int,
    environment: dict[str, str],
    seats: Path,
    processes: int,
    gpus: int,
    threads: int,
) -> None:
    import torch

    from pipeline.runtime.workers import Workers
    from pipeline.sweep.execute import execute

    # joblib keeps its processes, so this one may date from a notebook's earlier sweep.
    os.chdir(folder)
    os.environ.update(environment)
    torch.set_num_threads(threads)
    is_worker = os.getpid() != submitter
    if is_worker:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    with _seated(seats, processes, gpus):
        execute(job, Workers(), Watcher(job))
    if is_worker:  # an idle one would answer Ctrl-C with a traceback
        signal.signal(signal.SIGINT, signal.SIG_IGN)


@contextmanager
def _seated(seats: Path, processes: int, gpus: int) -> Iterator[None]:
    """joblib does not number its processes, so each takes a number that is free.

    That decides its GPU. It tries the one that it had, so as to stay on that GPU.
    """
    import torch

    from pipeline.runtime.devices import SEAT

    preferred = [SEAT["number"]] if SEAT["number"] < processes else []
    for number in itertools.cycle([*preferred, *range(processes)]):
        with suppress(Timeout):
            seat = FileLock(seats / str(number)).acquire(blocking=False)
            break
    SEAT.update(number=number, sharing=math.ceil(processes / max(gpus, 1)))
    try:
        with seat:
            yield
    finally:
        SEAT["sharing"] = 1  # with n_jobs=1, this is the user's own process
        torch.cuda.empty_cache()


def _has_ended(job: JobFolders) -> bool:
    return all(folder.ended() for folder in job)


@contextmanager
def _collecting_meanwhile(
    folders: list[SettingFolder], collect: Collect, progress: Progress
) -> Iterator[None]:
    """In a thread: joblib keeps the main one, where Ctrl-C makes it end its pool."""
    over = Event()

    def keep_collecting() -> None:
        while not over.wait(SECONDS_BETWEEN_LOOKS):
            for folder in folders:
                if folder in progress.done or over.is_set():
                    continue
                ended = folder.ended()
                if ended or folder.checkpoint.exists():  # else it has no numbers yet
                    collect([folder])
                if ended:
                    progress.ended(folder)

    with ThreadPoolExecutor(1) as thread:
        collecting = thread.submit(keep_collecting)
        try:
            yield
        finally:
            over.set()
    collecting.result()
