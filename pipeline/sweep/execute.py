"""Run the job in a folder, from its checkpoint if it has one."""

import sys
import time
import traceback
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import torch

from pipeline.errors import UserError
from pipeline.job import Job
from pipeline.outcome import Outcome
from pipeline.stages.preprocess import chosen_device
from pipeline.stored import Stored, require_format
from pipeline.sweep.folder import JobFolder, Spec, atomically
from pipeline.sweep.identity import version_of
from pipeline.workers import Workers


def execute(
    folder: JobFolder,
    workers: Workers,
    on_epoch: Callable[[int, int], object] = lambda epoch, epochs: None,
    on_checkpoint: Callable[[], object] = lambda: None,
    failures: tuple[type[BaseException], ...] = (Exception, SystemExit),
) -> None:
    """The `failures` are recorded in the folder. They are raised too if other workers would be left waiting."""
    with folder.lock(), folder.log.open("a", buffering=1, encoding="utf-8") as log:
        if folder.ended():  # another process was first
            return
        try:
            with redirect_stdout(log), redirect_stderr(log):
                _lead(folder, workers, on_epoch, on_checkpoint)
        except failures as error:
            traceback.print_exc(file=log)
            folder.fail(str(error) if isinstance(error, UserError) else f"{type(error).__name__}: {error}")
            if workers.size > 1:
                raise


def follow(workers: Workers) -> int:
    """The life of a worker that does not lead."""
    while spec := workers.agree(None):
        for _ in _started(spec, workers, None).epochs():
            pass
    workers.dismiss()
    return 0


def _lead(
    folder: JobFolder, workers: Workers, on_epoch: Callable[[int, int], object], on_checkpoint: Callable[[], object]
) -> None:
    spec = workers.agree(folder.spec())
    if not folder.checkpoint.exists():
        folder.report([Outcome(seed) for seed in spec.seeds])
    job, saved = _started(spec, workers, folder), time.monotonic()
    print(f"{time.asctime()}: {spec.title}, seeds {spec.seeds}, on {job.trainer.weights.device}")
    if folder.checkpoint.exists():
        print(f"Resumed after epoch {job.trainer.epoch}.")
        folder.report(job.outcomes)
    if spec.server:
        on_checkpoint()
    for epoch in job.epochs():
        on_epoch(epoch, spec.settings.training.epochs)
        if time.monotonic() - saved >= spec.checkpoint_seconds:
            with atomically(folder.checkpoint) as partial:
                torch.save({"format": Stored.CURRENT} | job.state(), partial)
            folder.report(job.outcomes)
            on_checkpoint()
            saved = time.monotonic()
    for outcome in job.outcomes:
        print(f"Seed {outcome.seed} {outcome.status}.", *outcome.notes)
    folder.report(job.outcomes)
    folder.checkpoint.unlink(missing_ok=True)


def _started(spec: Spec, workers: Workers, folder: JobFolder | None) -> Job:
    sys.path += [path for path in spec.import_paths if path not in sys.path]
    if version_of(spec.settings) != spec.version:
        raise UserError("The code or the data differs from what was submitted. Run the sweep again.")
    device, state = chosen_device(spec.device, workers.rank), None
    job = Job(spec.settings, spec.seeds, device, workers, folder.results if folder else Path())
    if folder and folder.checkpoint.exists():
        state = torch.load(folder.checkpoint, map_location=device, weights_only=True)
        require_format(state["format"], folder.checkpoint)
    if state := workers.agree(state, device):
        job.restore(state)
    return job
