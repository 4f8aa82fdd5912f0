"""Run one job: the folders of settings that share a training.

A job saves a checkpoint from time to time, and starts from it if it has one.
"""

import os
import platform
import shutil
import signal
import sys
import threading
import time
import traceback
from collections.abc import Iterator
from contextlib import (
    ExitStack,
    contextmanager,
    redirect_stderr,
    redirect_stdout,
)
from pathlib import Path
from typing import Any

import torch

from pipeline.curvature.autodiff.undisturbed import without_tf32
from pipeline.job import Job, Runs
from pipeline.runtime.devices import chosen_device, described, fallback
from pipeline.runtime.errors import UserError, is_disk_full
from pipeline.runtime.outcome import Outcome
from pipeline.runtime.workers import OutOfStep, Workers
from pipeline.sweep.files import DISK_FULL, atomically
from pipeline.sweep.folder import CANCELLED, SettingFolder, Spec, checkpoint_for
from pipeline.sweep.launchers.base import Watcher
from pipeline.sweep.launchers.output import memory_kills
from pipeline.sweep.version import require_unchanged
from pipeline.sweep.version.importing import importing_afresh
from pipeline.tracking.names import DEVICE_TAG, FALLBACK_TAG
from pipeline.tracking.records import Stored, require_format

SECONDS_BETWEEN_LOOKS = 0.5  # for whether the job is cancelled
SECONDS_TO_END_AN_EPOCH = 3.0  # after which a cancelled job stops in the middle of one


class Cancelled(BaseException):
    """Ends a job after `gradcov cancel`. Like Ctrl-C, it is no failure of a seed."""


def execute(folders: list[SettingFolder], workers: Workers, watcher: Watcher) -> None:
    """Run what has not ended in these folders.

    A failure is recorded in the folders. It is raised too if other workers would be
    left waiting.
    """
    with ExitStack() as locks:
        for folder in sorted(folders):  # in one order, so that two jobs cannot deadlock
            locks.enter_context(folder.lock())

        # Another command may have run some of them meanwhile, or begun to.
        by_checkpoint: dict[Path | None, list[SettingFolder]] = {}
        for folder in folders:
            if not folder.ended() and not folder.is_cancelled():
                by_checkpoint.setdefault(_checkpoint_of(folder), []).append(folder)

        for alike in by_checkpoint.values():
            with (
                _recording_failure(alike, workers),
                _printing_to_log(alike),
                _listening_for_cancel(alike) as cancelled,
            ):
                _run(alike, workers, watcher, cancelled)


def follow(workers: Workers) -> None:
    """The life of a torchrun worker that does not lead. It writes nothing."""
    while specs := workers.agree(None):
        unused_folders = [Path()] * len(specs)
        with _own_code_of(specs), without_tf32():
            job = _build_job(specs, unused_folders, None, workers)
            for _ in job.epochs():
                pass


def _run(
    folders: list[SettingFolder],
    workers: Workers,
    watcher: Watcher,
    cancelled: threading.Event,
) -> None:
    specs = {folder: folder.spec() for folder in folders}  # those that have not ended
    interval = specs[folders[0]].checkpoint_seconds
    with _own_code_of(list(specs.values())), without_tf32():
        job = _start(specs, workers)
        watcher.after_start()

        last_saved = time.monotonic()
        for epoch in job.epochs():
            watcher.after_epoch(epoch, job.last_epoch)
            stops = cancelled.is_set()
            due = time.monotonic() - last_saved >= interval
            if due or stops or watcher.wants_checkpoint():
                _save_checkpoint(job, folders, list(specs))
                # Only now, so that the store is never ahead of the checkpoint.
                specs = _report(job, specs)
                if stops:
                    raise Cancelled
                watcher.after_checkpoint()
                last_saved = time.monotonic()

        _report(job, specs)


@contextmanager
def _own_code_of(specs: list[Spec]) -> Iterator[None]:
    """The submitter's folders come first, since a worker may have served others."""
    before = list(sys.path)
    sys.path[:] = dict.fromkeys([*specs[0].import_paths, *before])
    try:
        with importing_afresh([spec.settings.plain() for spec in specs]):
            yield
    finally:
        sys.path[:] = before


@contextmanager
def _listening_for_cancel(folders: list[SettingFolder]) -> Iterator[threading.Event]:
    """Yields an event that is set once the folders are cancelled.

    If the job does not heed it soon, this process interrupts itself.
    """
    cancelled = threading.Event()
    over = threading.Event()
    main = threading.main_thread()
    takes_signals = threading.current_thread() is main and hasattr(signal, "SIGURG")

    def listen() -> None:
        while not over.wait(SECONDS_BETWEEN_LOOKS):
            if all(folder.is_cancelled() for folder in folders):
                cancelled.set()
                if not over.wait(SECONDS_TO_END_AN_EPOCH) and takes_signals:
                    signal.pthread_kill(main.ident or 0, signal.SIGURG)

    def interrupt(*_: object) -> None:
        if cancelled.is_set() and not over.is_set():
            raise Cancelled

    before = signal.signal(signal.SIGURG, interrupt) if takes_signals else None
    threading.Thread(target=listen, daemon=True).start()
    try:
        yield cancelled
    finally:
        over.set()
        if before is not None:
            signal.signal(signal.SIGURG, before)


def _start(specs: dict[SettingFolder, Spec], workers: Workers) -> Job:
    """Build the job, as of its checkpoint, and say so in each folder."""
    workers.agree(list(specs.values()))
    for folder, spec in specs.items():
        if not folder.outcomes():
            folder.report([Outcome(seed) for seed in spec.seeds])
        folder.note(f"{time.asctime()}: {spec.title}, seeds {spec.seeds}")

    checkpoint = _checkpoint_of(next(iter(specs)))
    results = [folder.results for folder in specs]
    halvings = max(memory_kills(folder.log) for folder in specs)
    job = _build_job(list(specs.values()), results, checkpoint, workers, halvings)

    used = {DEVICE_TAG: described(job.device)}
    if why := fallback(next(iter(specs.values())).device):
        used[FALLBACK_TAG] = why
    process = f"Process {os.getpid()} on {platform.node()}"
    for folder, spec in specs.items():
        specs[folder] = spec.with_tags(used)
        folder.write_spec(specs[folder])
        folder.note(f"{process}, {job.device}, threads: {torch.get_num_threads()}")
        outcomes = job.outcomes[spec.version]
        _remove_unfinished_results(folder, outcomes)
        if checkpoint:
            folder.note(f"Resumed after epoch {job.epoch}.")
            folder.report(outcomes, job.epoch)
    return job


def _build_job(
    specs: list[Spec],
    results: list[Path],
    checkpoint: Path | None,
    workers: Workers,
    halvings: int = 0,
) -> Job:
    """Every worker gets the leader's checkpoint."""
    all_runs = []
    for spec, folder in zip(specs, results, strict=True):
        require_unchanged(spec.ingredients, spec.settings)
        all_runs.append(Runs(spec.version, spec.settings, spec.seeds, folder))

    device = chosen_device(specs[0].device, workers.rank)
    job = Job(all_runs, device, workers, halvings)
    state = workers.agree(_load_checkpoint(checkpoint, device), device)
    if state:
        job.restore(state)
    return job


def _remove_unfinished_results(folder: SettingFolder, outcomes: list[Outcome]) -> None:
    """Old files may be hard-linked into the store, so none is written over."""
    for outcome in outcomes:
        if outcome.status == "running":
            shutil.rmtree(folder.results / str(outcome.seed), ignore_errors=True)


def _report(job: Job, specs: dict[SettingFolder, Spec]) -> dict[SettingFolder, Spec]:
    """Write each folder's outcomes. Returns the folders that have not ended."""
    unended = {}
    for folder, spec in specs.items():
        outcomes = job.outcomes[spec.version]
        if any(outcome.status == "running" for outcome in outcomes):
            folder.report(outcomes, job.epoch)
            unended[folder] = spec
            continue
        for outcome in outcomes:
            ending = f"Seed {outcome.seed} {outcome.status}."
            folder.note(" ".join([ending, *outcome.notes]))
        folder.report(outcomes, job.epoch)
        folder.drop_checkpoint()
    return unended


def _checkpoint_of(folder: SettingFolder) -> Path | None:
    if folder.checkpoint.exists():
        return folder.checkpoint
    return None


def _save_checkpoint(
    job: Job, folders: list[SettingFolder], unended: list[SettingFolder]
) -> None:
    with atomically(checkpoint_for(folders)) as file:
        torch.save({"format": Stored.CURRENT} | job.state(), file)
    for folder in unended:
        folder.use_checkpoint_of(folders)


def _load_checkpoint(path: Path | None, device: torch.device) -> dict[str, Any] | None:
    if path is None:
        return None
    state = torch.load(path, map_location=device, weights_only=True)
    require_format(state["format"], path)
    return state


@contextmanager
def _printing_to_log(folders: list[SettingFolder]) -> Iterator[None]:
    """What the job prints goes to its first folder's log. The others point there."""
    first, *others = folders
    for folder in others:
        folder.note(f"It shares a training, which prints to ../{first.name}/job.log")
    with (
        first.log.open("a", buffering=1, encoding="utf-8") as log,
        redirect_stdout(log),
        redirect_stderr(log),
    ):
        yield


@contextmanager
def _recording_failure(
    folders: list[SettingFolder], workers: Workers
) -> Iterator[None]:
    try:
        yield
    except Cancelled:
        for folder in folders:
            folder.note(CANCELLED)
        if workers.size > 1:
            raise OutOfStep(CANCELLED) from None
    except (Exception, SystemExit) as error:
        reason = _reason_for(error)
        for folder in folders:
            if not folder.ended():
                _record_failure(folder, error, reason)
        if workers.size > 1:
            raise OutOfStep(f"{reason}\nThe log is {folders[0].log}") from error


def _record_failure(folder: SettingFolder, error: BaseException, reason: str) -> None:
    try:
        folder.note("".join(traceback.format_exception(error)).rstrip())
        folder.fail(reason)
    except OSError as failed_write:
        if not is_disk_full(failed_write):
            raise
        folder.mark_disk_full()


def _reason_for(error: BaseException) -> str:
    if is_disk_full(error):
        return DISK_FULL
    if isinstance(error, UserError):
        return str(error)
    return f"{type(error).__name__}: {error}"
