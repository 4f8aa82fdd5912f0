"""What every launcher offers, and the one that runs jobs in this process.

Hydra's own launchers would compose the config again as each job starts, and wait for
it in their own way. So only their keys are used, and joblib and submitit do the work.
Torch is imported only once there is work, which a finished sweep does not have.
"""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from pipeline.runtime.errors import UserError
from pipeline.sweep.folder import SettingFolder, Spec
from pipeline.sweep.progress import Progress

if TYPE_CHECKING:
    from pipeline.runtime.workers import Workers

Collect = Callable[[Iterable[SettingFolder]], None]  # brings results into the store
JobFolders = list[SettingFolder]  # one job: of the settings that share a training


def chosen_launcher(config: dict[str, Any], workers: "Workers | None") -> "Launcher":
    kind = config["_target_"].rpartition(".")[2]
    if kind == "BasicLauncher":
        return InProcess(workers)
    if workers and workers.size > 1:
        raise UserError(
            "torchrun starts the processes itself.\nLeave out hydra/launcher."
        )
    if kind == "JoblibLauncher":
        from pipeline.sweep.launchers.parallel import Parallel

        return Parallel(config)
    if kind == "SlurmLauncher":
        from pipeline.sweep.launchers.slurm import Slurm

        return Slurm(config)
    raise UserError(
        f"{kind} is not supported.\nUse hydra/launcher=parallel, slurm or slurm_gpu."
    )


class Launcher(ABC):
    def __init__(self, config: dict[str, Any]) -> None:
        self.config = config  # the hydra.launcher keys
        self._checked: set[tuple[str, str]] = set()

    @property
    @abstractmethod
    def processes(self) -> int | None:
        """How many jobs run at once on this machine. None if they run on a cluster."""

    @property
    def local(self) -> bool:
        return self.processes is not None

    @abstractmethod
    def launch(
        self, jobs: list[JobFolders], collect: Collect, progress: Progress
    ) -> list[JobFolders]:
        """Run the jobs to their end, or put them in a cluster's queue.

        Returns those for which the queue has no room yet.
        """

    def rehearse(self) -> dict[str, Any]:
        """Make the checks of a launch without one. Returns what each job asks for."""
        return {}

    def check(self, spec: Spec) -> None:
        """`check_setting`, once for each setting and device."""
        if (spec.version, spec.device) not in self._checked:
            self.check_setting(spec)
            self._checked.add((spec.version, spec.device))

    def check_setting(self, spec: Spec) -> None:
        """Raise a UserError if it could not run where this launcher would run it."""
        from pipeline.runtime.devices import chosen_device
        from pipeline.sweep.checks import check_memory

        check_memory(spec.settings, chosen_device(spec.device))


class InProcess(Launcher):
    processes = 1

    def __init__(self, workers: "Workers | None") -> None:
        super().__init__({})
        self.workers = workers  # None outside torchrun

    def check_setting(self, spec: Spec) -> None:
        from pipeline.sweep.checks import check_distributed

        super().check_setting(spec)
        if self.workers and self.workers.size > 1:
            check_distributed(spec.settings, self.workers.size)

    def launch(
        self, jobs: list[JobFolders], collect: Collect, progress: Progress
    ) -> list[JobFolders]:
        from pipeline.runtime.workers import Workers
        from pipeline.sweep.execute import execute

        workers = self.workers or Workers()
        for job in jobs:
            execute(job, workers, Watcher(job, collect, progress))
            for folder in job:
                collect([folder])
                progress.ended(folder)
        return []


class Watcher:
    """A running job calls this, to show its epoch and to store its curves so far.

    Storing is slow for a job of many runs, so it passes over checkpoints until the job
    has computed for ten times as long as the last collection took.
    """

    QUICK_SECONDS = 3.0  # a collection that takes less is never put off

    def __init__(
        self,
        job: JobFolders,
        collect: Collect = lambda folders: None,
        progress: Progress | None = None,
    ) -> None:
        self.job = job
        self.collect = collect
        self._progress = progress
        self._not_before = 0.0

    def after_start(self) -> None:
        pass

    def after_epoch(self, epoch: int, last_epoch: int) -> None:
        if self._progress:
            self._progress.epoch(self._title, epoch, last_epoch)

    @cached_property
    def _title(self) -> str:
        first, *others = self.job
        return first.spec().title + (f" and {len(others)} more" if others else "")

    def wants_checkpoint(self) -> bool:
        """Whether to save one now, before it is due."""
        return False

    def after_checkpoint(self) -> None:
        began = time.monotonic()
        if began < self._not_before:
            return
        self.collect(self.job)
        seconds = time.monotonic() - began
        if seconds > self.QUICK_SECONDS:
            self._not_before = time.monotonic() + 10 * seconds


def folders_of(jobs: list[JobFolders]) -> list[SettingFolder]:
    return [folder for job in jobs for folder in job]
