"""Jobs in other processes, through Hydra's joblib and submitit launchers.

A launcher composes a config again when its job starts. It is given an empty one that holds only the job's number, and
the settings come from the job's folder, so an edit to conf/ cannot reach a job in the queue.
"""

import logging
import os
import shutil
import signal
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import BrokenExecutor
from functools import partial
from pathlib import Path
from threading import Thread
from typing import Any

import torch
from hydra import compose, initialize
from hydra._internal.callbacks import Callbacks
from hydra.core.global_hydra import GlobalHydra
from hydra.types import HydraContext
from hydra.utils import instantiate

from pipeline.errors import UserError
from pipeline.sweep.execute import execute
from pipeline.sweep.folder import OUTPUTS, JobFolder
from pipeline.sweep.launcher import Collect, InProcess, Launcher, Progress
from pipeline.sweep.queue import array_limit
from pipeline.workers import Workers

LAUNCHES = OUTPUTS / "launches"


def chosen_launcher(config: dict[str, Any], workers: Workers) -> Launcher:
    kind = config["_target_"].rpartition(".")[2]
    if kind == "BasicLauncher":
        return InProcess(workers)
    if workers.size > 1:
        raise UserError("torchrun starts the processes itself.\nLeave out hydra/launcher.")
    return Slurm(config) if kind == "SlurmLauncher" else Parallel(config)


class Parallel:
    local = True

    def __init__(self, config: dict[str, Any]) -> None:
        self.config = config

    def run(self, folders: list[JobFolder], collect: Collect, progress: Progress) -> None:
        if not folders:
            return
        launch = _Launch(self.config, folders, _run_locally)
        while running := folders:
            launch.join(0.3)
            over = not launch.is_alive()
            collect(running)
            for folder in filter(JobFolder.ended, running):
                progress.ended(folder)
            folders = [folder for folder in running if folder not in progress.done]
            if over:
                break
        launch.join()
        if launch.error and not isinstance(launch.error, BrokenExecutor):
            raise UserError(f"The launcher failed: {launch.error}\nCheck the hydra.launcher keys.")
        if launch.error and len(launch.folders) > 1:  # one killed process ends the whole pool: isolate it by halving
            self.run(folders[::2], collect, progress)
            self.run(folders[1::2], collect, progress)


class Slurm:
    local = False

    def __init__(self, config: dict[str, Any]) -> None:
        if not shutil.which("sbatch"):
            raise UserError(
                "There is no sbatch on this machine.\nSubmit from a cluster's login node, or use LAUNCHER=parallel."
            )
        if 60 * config["timeout_min"] <= config["signal_delay_s"]:
            raise UserError(
                f"hydra.launcher.timeout_min={config['timeout_min']} leaves no time before the signal that comes "
                f"{config['signal_delay_s']} s ahead of the limit.\nRaise it, or lower hydra.launcher.signal_delay_s."
            )
        self.config = config

    def run(self, folders: list[JobFolder], collect: Collect, progress: Progress) -> None:
        logging.getLogger("submitit").disabled = True  # it warns for as long as a cluster has no sacct
        limit = array_limit() if folders else 1
        for first in range(0, len(folders), limit):
            if not (error := self._submit(folders[first : first + limit])):
                continue
            if not first:
                raise UserError(
                    f"SLURM refused the jobs: {error}\nCheck hydra.launcher.partition, account and resources."
                )
            for folder in folders[first : first + limit]:
                folder.fail(f"SLURM refused the job: {error}")
        if folders:
            text = f"Submitted {len(folders)} jobs. You can log out, and run `gradcov sync` later."
            progress.bar.write(text, progress.stream)

    def _submit(self, folders: list[JobFolder]) -> BaseException | None:
        """The plugin goes on waiting for results in its thread. The queue is watched instead, since that wait stops at
        the first failure, and never ends for a cancelled job where there is no sacct."""
        launch, names = _Launch(self.config, folders, _run_on_cluster), list[str]()
        while len(names) < len(folders):
            launch.join(0.1)
            over = not launch.is_alive()
            names = [path.name.removesuffix("_submitted.pkl") for path in launch.home.glob("*_submitted.pkl")]
            if over and len(names) < len(folders):
                return launch.error
        for folder, name in zip(folders, sorted(names, key=lambda name: int(name.split("_")[-1])), strict=True):
            folder.submitted(name)
            folder.note(f"SLURM job {name}. Its own output is in {launch.home}/{name}_0_log.out")
        return None


class _Launch(Thread):
    def __init__(self, config: dict[str, Any], folders: list[JobFolder], task: Callable[[JobFolder], None]) -> None:
        super().__init__(daemon=True)
        LAUNCHES.mkdir(parents=True, exist_ok=True)
        self.home = LAUNCHES / Path(tempfile.mkdtemp(prefix=time.strftime("%Y%m%d-%H%M%S-"), dir=LAUNCHES)).name
        self.folders = folders
        self.error: Exception | None = None
        overrides = [f"hydra.sweep.dir={self.home}", "hydra.sweep.subdir=.", "hydra.output_subdir=null"]
        overrides += ["hydra/job_logging=none", "hydra/hydra_logging=none", "hydra.job.chdir=false"]
        with initialize(None, "gradcov", version_base="1.3"):
            context = HydraContext(GlobalHydra.instance().config_loader(), Callbacks())
            empty = compose(None, overrides, return_hydra_config=True)
        self.launcher = instantiate(
            config | ({"submitit_folder": str(self.home)} if "submitit_folder" in config else {})
        )
        self.launcher.setup(hydra_context=context, task_function=partial(_numbered, task, folders), config=empty)
        self.start()

    def run(self) -> None:
        try:
            self.launcher.launch([[f"+job={number}"] for number in range(len(self.folders))], 0)
        except Exception as error:
            self.error = error


def _numbered(task: Callable[[JobFolder], None], folders: list[JobFolder], config: Any) -> None:
    task(folders[config.job])


def _run_locally(folder: JobFolder) -> None:
    execute(folder, Workers())


def _run_on_cluster(folder: JobFolder) -> None:
    signal.signal(signal.SIGTERM, signal.SIG_DFL)  # submitit ignores it, which only delays a preemption
    if cores := os.environ.get("SLURM_CPUS_PER_TASK"):
        torch.set_num_threads(min(int(cores), torch.get_num_threads()))
    collect: Collect = lambda folders: None  # noqa: E731
    if server := folder.spec().server:
        from pipeline.sweep.collect import Collector
        from pipeline.tracking.store import Store

        collect = Collector(Store(server))
    # SystemExit is no failure here: it is how submitit leaves after it has requeued the job.
    execute(folder, Workers(), on_checkpoint=lambda: collect([folder]), failures=(Exception,))
    collect([folder])
    if any(outcome.status == "failed" for outcome in folder.outcomes()):
        print(folder.log.read_text(encoding="utf-8"), file=sys.stderr, flush=True)
        os._exit(1)  # Hydra would swallow an exception, and SLURM would show the job as COMPLETED
