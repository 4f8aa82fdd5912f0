"""From the user's requests to their reports. Start reading here.

1. plan.py checks each setting, and gives it a version.
2. reuse.py finds the runs that the store lacks.
3. grouping.py puts those into jobs, and each setting of a job gets a folder.
4. A launcher runs the jobs, or submits them. execute.py is the life of one.
5. collect.py brings the folders' results into the store, and sweep.py reports them.
"""

import os
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from typing import TYPE_CHECKING

from filelock import Timeout

from pipeline.config.request import Request
from pipeline.runtime.console import counted, say
from pipeline.runtime.errors import UserError, is_disk_full
from pipeline.sweep import reuse
from pipeline.sweep.collect import Collector, collect_all, whole_runs
from pipeline.sweep.files import OUTLAST_A_PROBE, explaining_full_disk
from pipeline.sweep.folder import SettingFolder
from pipeline.sweep.launchers.base import (
    JobFolders,
    Launcher,
    chosen_launcher,
    folders_of,
)
from pipeline.sweep.launchers.waiting import wait_for
from pipeline.sweep.plan import planned_sweeps
from pipeline.sweep.progress import Progress
from pipeline.sweep.sweep import Sweep, attendance
from pipeline.sweep.version.importing import importing_afresh
from pipeline.sweep.version.package import provenance
from pipeline.tracking.errors import StoreUnavailable, read_only
from pipeline.tracking.records import RunKey, StoredRun
from pipeline.tracking.store import Store
from pipeline.tracking.summary import membership

if TYPE_CHECKING:
    from pipeline.runtime.workers import Workers


def run_requests(requests: list[Request], print_errors: bool = True) -> list[Sweep]:
    """Each sweep as it ended. Under torchrun, only the leading worker has any.

    A mistake in a request is raised as a UserError before anything runs. A run that
    fails is no exception: it is in its sweep's `error`.
    """
    if "WORLD_SIZE" not in os.environ:  # which torchrun sets
        return _plan_and_run(requests, None, print_errors)

    from pipeline.runtime.workers import joined
    from pipeline.sweep.execute import follow

    with joined() as workers:
        if workers.leads:
            return _plan_and_run(requests, workers, print_errors)
        follow(workers)
        return []


@explaining_full_disk()
def _plan_and_run(
    requests: list[Request], workers: "Workers | None", print_errors: bool
) -> list[Sweep]:
    launcher = chosen_launcher(requests[0].launcher, workers)
    configs = [cell.settings.plain() for request in requests for cell in request.cells]
    with importing_afresh(configs), ExitStack() as locks:
        sweeps = planned_sweeps(requests, launcher)
        store = Store()
        for sweep in sweeps:
            store.check_experiment_name(sweep.manifest.name)
        sweeps = [_with_accepted_runs(sweep, store) for sweep in sweeps]
        by_label = {sweep.manifest.label: sweep for sweep in sweeps}
        for label in sorted(by_label):  # in one order, so two commands cannot deadlock
            _attend(label, locks)
        is_forced = any(sweep.force for sweep in sweeps)
        try:
            return _run_sweeps(list(by_label.values()), store, launcher, print_errors)
        except StoreUnavailable:
            raise
        except (KeyboardInterrupt, UserError) as error:
            if isinstance(error, KeyboardInterrupt) and is_forced:
                error.add_note("To carry on, run the command without force=true.")
            with suppress(UserError):
                collect_all(store)  # so that no run is left RUNNING
            raise


def _with_accepted_runs(sweep: Sweep, store: Store) -> Sweep:
    if not sweep.accept_old_code:
        return sweep
    collect_all(store)
    return reuse.accepting_old_code(sweep, store)


def _attend(label: str, locks: ExitStack) -> None:
    try:
        locks.enter_context(attendance(label).acquire(**OUTLAST_A_PROBE))
    except Timeout:
        say(f"Waiting for another gradcov that is running {label}.")
        locks.enter_context(attendance(label))


def _run_sweeps(
    sweeps: list[Sweep], store: Store, launcher: Launcher, print_errors: bool
) -> list[Sweep]:
    """On a cluster, all sweeps are submitted before the first is waited for."""
    collector = Collector(store)
    started: Iterable[tuple[Sweep, Progress]]
    started = (start(sweep, launcher, collector) for sweep in sweeps)  # each in turn
    if not launcher.local:
        started = list(started)
        _say_what_outlives_a_logout([sweep for sweep, _ in started])

    ended = []
    for sweep, progress in started:
        _wait(sweep, launcher, collector, progress)
        sweep = _concluded(sweep, store)
        if print_errors:
            sweep.print_error()
        ended.append(sweep)
    return ended


def start(
    sweep: Sweep, launcher: Launcher, collector: Collector
) -> tuple[Sweep, Progress]:
    """Run the missing runs here, or submit them. Live jobs are left to go on."""
    sweep.tell_remarks()
    missing, reused, replaced = _missing_runs(sweep, collector)
    jobs, left_alone = _prepared(sweep, missing, replaced, launcher)

    # All that `gradcov sync` needs, should this process end first.
    queued = [] if launcher.local else jobs
    awaited = [folder.name for folder in (*left_alone, *folders_of(jobs))]
    to_submit = [[folder.name for folder in job] for job in queued]
    begun = {
        "jobs": awaited,
        "launcher": launcher.config if queued else {},
        "to_submit": to_submit,
        "stored_runs": [] if missing else reused,
    }
    sweep = sweep.model_copy(update=begun)
    sweep.save()

    progress = Progress(len(sweep.jobs))
    try:
        if jobs:
            launcher.launch(jobs, collector, progress)
    except BaseException as error:
        progress.close()
        if is_disk_full(error):
            for folder in folders_of(jobs):
                folder.mark_disk_full()
        elif isinstance(error, UserError):
            _withdraw_if_refused(sweep)
        raise
    return sweep, progress


def _missing_runs(
    sweep: Sweep, collector: Collector
) -> tuple[set[RunKey], list[StoredRun], list[StoredRun]]:
    """The runs to compute, the stored ones that stay, and those to be replaced.

    The user is told how many runs are spared.
    """
    store = collector.store
    wanted = sweep.manifest.runs
    runs: list[StoredRun] = []
    replaced: list[StoredRun] = []
    by_other_code = 0
    try:
        collect_all(store)
        runs, replaced = reuse.kept_and_replaced(sweep, store.runs_among(wanted))
        missing = wanted if sweep.force else wanted - whole_runs(store, runs)
        if missing and store.read_only:
            raise read_only(store.address)
        reuse.tag_reused_runs(sweep, store, runs)
        if missing and not (sweep.force or sweep.accept_old_code):
            unreplaced = missing - {run.key for run in replaced}
            by_other_code = len(reuse.finished_by_other_code(store, sweep, unreplaced))
    except StoreUnavailable as error:
        if sweep.force or not store.is_server:
            raise
        collector.failed(error)
        missing = wanted - reuse.finished_in_folders()

    done = len(wanted) - len(missing)
    of_all = counted(len(wanted), "run is", "runs are")
    say(f"{sweep.manifest.name}: {done} of {of_all} finished already.")
    if by_other_code:
        say(
            f"{counted(by_other_code, 'run was', 'runs were')} finished by other code, "
            "and will be computed again. To spare that, add accept_old_code=true."
        )
    return missing, runs, replaced


def _prepared(
    sweep: Sweep, missing: set[RunKey], replaced: list[StoredRun], launcher: Launcher
) -> tuple[list[JobFolders], list[SettingFolder]]:
    """The jobs to launch, and the folders that other commands have prepared."""
    if not missing:
        return [], []
    from pipeline.sweep.grouping import planned_jobs  # which needs torch

    planned, left_alone = planned_jobs(sweep, missing, launcher)
    software = provenance()
    versions = [entry.version for entry in sweep.manifest.entries]
    member_tag, numbers = membership(sweep.manifest.label, versions)
    jobs = []
    for settings in planned:
        job: JobFolders = []
        for spec in settings:
            own = spec.runs
            replaces = [run.id for run in replaced if run.key in own]
            of_this_job = {"sweep": sweep.manifest.label, "replaces": replaces}
            tags = software | {member_tag: numbers[spec.version]}
            spec = spec.with_tags(tags).model_copy(update=of_this_job)
            folder = SettingFolder.of(spec)
            is_ready = folder.prepare(spec, sweep.force)
            (job if is_ready else left_alone).append(folder)
        if job:
            jobs.append(job)
    return jobs, left_alone


def _withdraw_if_refused(sweep: Sweep) -> None:
    """If the launcher took no job, there is nothing to sync, and nothing to replace."""
    if all(folder.is_untouched() for folder in sweep.folders):
        sweep.drop()
        for folder in sweep.folders:
            folder.write_spec(folder.spec().model_copy(update={"replaces": []}))


def _say_what_outlives_a_logout(sweeps: list[Sweep]) -> None:
    held_back = sum(len(sweep.unsubmitted()) for sweep in sweeps)
    if held_back:
        say(
            f"SLURM's submit limit holds back {counted(held_back, 'job')}. This "
            "command submits them as others end, and so does each `gradcov sync`."
        )
    if any(sweep.jobs for sweep in sweeps):
        say("You can log out, and run `gradcov sync` later.")


def _wait(
    sweep: Sweep, launcher: Launcher, collector: Collector, progress: Progress
) -> None:
    try:
        wait_for(sweep.folders, sweep.unsubmitted(), launcher, collector, progress)
    except KeyboardInterrupt:
        if any(folder.slurm_id() for folder in sweep.folders):
            say("\nThe jobs stay in SLURM's queue. `gradcov sync` brings them in.")
        raise
    finally:
        progress.close()


def _concluded(sweep: Sweep, store: Store) -> Sweep:
    try:
        if sweep.jobs:
            collect_all(store)
        if sweep.jobs and any(spec.has_users_tags for spec in sweep.specs):
            # Some runs may be those of another command's jobs.
            reuse.tag_reused_runs(sweep, store, store.runs_among(sweep.manifest.runs))
        return sweep.conclude(store)
    except StoreUnavailable as error:  # later sweeps can still run
        return sweep.model_copy(update={"error": str(error), "store_error": error})
