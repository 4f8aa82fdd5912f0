"""Submit jobs to a SLURM cluster as arrays, as many as its limits allow."""

import os
import re
import shutil
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import submitit
from submitit.core.utils import FailedJobError, FailedSubmissionError

from pipeline.runtime.console import counted
from pipeline.runtime.devices import named_device
from pipeline.runtime.errors import UserError
from pipeline.sweep.files import write_text
from pipeline.sweep.folder import Spec
from pipeline.sweep.launchers.base import Collect, JobFolders, Launcher, folders_of
from pipeline.sweep.launchers.node import run_on_node
from pipeline.sweep.launchers.output import WHERE
from pipeline.sweep.launchers.queue import CLUSTERS, NoAnswer, array_limit, queue
from pipeline.sweep.launchers.sbatch import (
    clusters_of,
    environment_for_jobs,
    sbatch_parameters,
)
from pipeline.sweep.progress import Progress

# How sbatch says that the queue has no room: a limit on the user, or on the cluster.
QUEUE_IS_FULL = re.compile(r"(Max|Grp)SubmitJob|temporarily unavailable")
# It says this of any limit, and not every version goes on to name the limit.
SOME_LIMIT = re.compile(r"job submit limit")
ANOTHER_LIMIT = re.compile(r"error: (QOS|Assoc)\w+")
# The parameters that a dry run does not show. A user's `setup` may hold a secret.
NO_RESOURCES = ("setup", "additional_parameters", "job_name", "stderr_to_stdout")


class SubmissionRefused(UserError):
    """sbatch has not taken the jobs."""

    def __init__(self, answer: str) -> None:
        self.cause = f"SLURM refused the job: {' '.join(answer.split())}"
        super().__init__(
            f"{self.cause}\nCheck hydra.launcher.partition, account and resources."
        )
        unnamed_limit = SOME_LIMIT.search(answer) and not ANOTHER_LIMIT.search(answer)
        self.queue_is_full = bool(QUEUE_IS_FULL.search(answer) or unnamed_limit)


class Slurm(Launcher):
    """`config` holds the hydra.launcher keys, as Hydra's submitit plugin has them."""

    processes = None

    def __init__(self, config: dict[str, Any]) -> None:
        if not on_a_cluster():
            raise UserError(
                "There is no sbatch on this machine.\n"
                "Submit from a cluster's login node, or use hydra/launcher=parallel."
            )
        super().__init__(config)
        self.parameters = sbatch_parameters(config)
        self.clusters = clusters_of(self.parameters)

    def check_setting(self, spec: Spec) -> None:
        """A login node says nothing of a compute node's devices and memory."""
        named_device(spec.device)  # but its name can be checked

    def launch(
        self, jobs: list[JobFolders], collect: Collect, progress: Progress
    ) -> list[JobFolders]:
        """Submit arrays until the queue is full. Returns the jobs that are left."""
        left = list(jobs)
        size = array_limit(self.clusters) if jobs else 0
        submitted = 0
        while left and size:
            array = left[:size]
            # The queue is asked first, since its last job may end during a refusal.
            worth_another_try = len(array) > 1 or submitted or self._has_queued_jobs()
            try:
                self._submit_jobs(array)
                submitted += len(array)
            except SubmissionRefused as refusal:
                if refusal.queue_is_full and worth_another_try:
                    size = len(array) // 2  # an array is refused whole
                    continue
                if not submitted:
                    raise
                for folder in folders_of(array):
                    folder.fail(refusal.cause)
            left = left[len(array) :]
        if submitted:
            progress.say(f"Submitted {counted(submitted, 'job')}.")
        return left

    def submit(self, tasks: list[Callable[[], object]]) -> list[submitit.Job[Any]]:
        """Queue one array, each of whose jobs calls one of the tasks."""
        # submitit reads what follows a % as a job's id.
        launches = Path(self.config["submitit_folder"].partition("%")[0])
        launches.mkdir(parents=True, exist_ok=True)
        folder = tempfile.mkdtemp(prefix=time.strftime("%Y%m%d-%H%M%S-"), dir=launches)

        executor = submitit.SlurmExecutor(folder)
        try:
            executor.update_parameters(**self.parameters)
        except ValueError as error:
            shutil.rmtree(folder)
            raise UserError(f"Check the hydra.launcher keys.\n{error}") from None
        try:
            with environment_for_jobs():
                return executor.submit_array(tasks)
        except FailedJobError as error:
            shutil.rmtree(folder)
            raise SubmissionRefused(str(error)) from None
        except FailedSubmissionError as error:  # the job may exist, and need its files
            raise SubmissionRefused(str(error)) from None

    def rehearse(self) -> dict[str, Any]:
        """sbatch --test-only refuses what sbatch would, but queues nothing."""
        extra = self.parameters["additional_parameters"] | {"test_only": True}
        with tempfile.TemporaryDirectory() as scratch:
            executor = submitit.SlurmExecutor(scratch)
            try:
                executor.update_parameters(
                    **self.parameters | {"additional_parameters": extra}
                )
                executor.submit(int)
            except ValueError as error:
                raise UserError(f"Check the hydra.launcher keys.\n{error}") from None
            except FailedJobError as error:
                refusal = SubmissionRefused(str(error))
                if not refusal.queue_is_full:
                    raise refusal from None
            except FailedSubmissionError:
                pass  # all is well: submitit only misses a job's id
        asked = self.parameters | self.parameters["additional_parameters"]
        return {key: asked[key] for key in asked if key not in NO_RESOURCES}

    def _submit_jobs(self, array: list[JobFolders]) -> None:
        limits = (self.config["signal_delay_s"], self.config["max_num_timeout"])
        queued = self.submit([partial(run_on_node, job, *limits) for job in array])
        for job, slurm_job in zip(array, queued, strict=True):
            output = os.path.relpath(slurm_job.paths.stdout)
            for folder in job:
                folder.note(WHERE.format(job=slurm_job.job_id, path=output))
                write_text(folder.path / CLUSTERS, self.clusters)
                folder.record_slurm_id(slurm_job.job_id)

    def _has_queued_jobs(self) -> bool:
        """Each of the user's jobs frees a place in the queue as it ends."""
        try:
            return not all(job.is_over for job in queue(self.clusters).values())
        except NoAnswer:
            return True


def on_a_cluster() -> bool:
    return bool(shutil.which("sbatch") and shutil.which("srun"))
