"""`gradcov report`, and `gradcov sync`, which stands in for a submitter."""

import shlex

from filelock import Timeout

from pipeline.runtime.console import counted, say, warn
from pipeline.runtime.errors import UserError
from pipeline.sweep.collect import Collector, collect_all
from pipeline.sweep.files import OUTLAST_A_PROBE, REPORTS, explaining_full_disk
from pipeline.sweep.launchers.base import JobFolders
from pipeline.sweep.launchers.queue import alive_or_unknown
from pipeline.sweep.launchers.waiting import offer
from pipeline.sweep.manage import manifest_of, pending_sweep, to_show
from pipeline.sweep.progress import Progress
from pipeline.sweep.sweep import Sweep, attendance, path_of, pending_labels, tag_summary
from pipeline.tracking.store import Store


@explaining_full_disk()
def report(names: list[str], everything: bool) -> int:
    """Draw one sweep's report again, or several side by side. Returns the status."""
    from pipeline.report.publish import publish
    from pipeline.report.results import side_by_side

    store = Store()
    chosen = [to_show(store, name, everything) for name in names or [""]]
    manifests = [manifest_of(store, sweeps) for sweeps in chosen]
    if len({manifest.label for manifest in manifests}) < len(manifests):
        raise UserError(
            f"{' and '.join(names)} name one sweep twice.\n"
            "For two sweeps of one name, give the labels that `gradcov list` prints."
        )
    manifest = side_by_side(manifests) if len(manifests) > 1 else manifests[0]

    latest = [sweeps[0] for sweeps in chosen]
    unended = [one for one in latest if one.pending and not one.pending.reported]
    for known in unended:
        say(f"{known.label} is under way or was cut short: see `gradcov status`.")
    is_stored = len(manifests) == 1 and not unended
    missing = publish(store, manifest, REPORTS / manifest.label, summary=is_stored)
    if is_stored:
        is_new = manifest.label not in [known.label for known in chosen[0]]
        command = shlex.join(["gradcov", "report", manifest.name, "--all"])
        tag_summary(store, manifest, command if is_new else "")
    if missing == manifest.runs:
        say(
            f"error: {manifest.name} has no finished run in the store, and so no "
            "table.\n`gradcov status` says why."
        )
        return 1
    if missing:
        warn(
            f"runs that are unfinished, failed or deleted are left out: {len(missing)}."
        )
    return 0


@explaining_full_disk()
def sync() -> int:
    """Returns the exit status."""
    store = Store()
    say(f"Brought in the results of {counted(collect_all(store), 'job')}.")

    status = 0
    for label in pending_labels():
        try:
            with attendance(label).acquire(**OUTLAST_A_PROBE):
                sweep = pending_sweep(label)
                if sweep is None and path_of(label).exists():  # the user was told why
                    status = 2
                elif sweep and not sweep.reported:
                    status = max(status, _carry_on(store, sweep))
        except Timeout:
            say(f"{label}: still attended by another gradcov, which will report it.")
    return status


def _carry_on(store: Store, sweep: Sweep) -> int:
    """Report the sweep if it is over. Otherwise submit what fits, and count jobs."""
    name = sweep.manifest.name
    held_back = _submit_what_fits(sweep, store)
    if held_back:
        say(
            f"{name}: {counted(len(held_back), 'job is', 'jobs are')} not submitted "
            "yet. Run `gradcov sync` again later, or the sweep's own command, which "
            "submits them as others end."
        )

    alive, failure = alive_or_unknown(sweep.folders)
    jobs = {folder.slurm_id() or folder.name for folder in alive}
    if jobs and failure:
        left = counted(len(jobs), "job")
        say(f"error: {name}: {failure}, and {left} may still be queued.")
        return 2
    if jobs:
        left = counted(len(jobs), "job is", "jobs are")
        say(f"{name}: {left} still queued or running.")
    if jobs or held_back:
        return 0

    collect_all(store)  # a job may have ended a moment ago
    sweep = sweep.conclude(store)
    sweep.print_error()
    return sweep.status


def _submit_what_fits(sweep: Sweep, store: Store) -> list[JobFolders]:
    """Returns the jobs that are still to be submitted."""
    jobs = sweep.unsubmitted()
    if not jobs:
        return []

    from pipeline.sweep.launchers.slurm import Slurm, on_a_cluster

    if not on_a_cluster():  # the project was copied off it
        return []
    return offer(jobs, Slurm(sweep.launcher), Collector(store), Progress(0))
