"""The commands: run what a sweep is missing and report it, finish that for a submitter that left, or redraw."""

import os
import sys
from contextlib import suppress
from pathlib import Path

from pipeline.report.manifest import Manifest
from pipeline.stored import Stored
from pipeline.sweep.collect import Collector, collect_all
from pipeline.sweep.folder import OUTPUTS, JobFolder, Spec, write_text
from pipeline.sweep.launcher import Launcher, Progress, wait_for
from pipeline.sweep.plan import Plan
from pipeline.sweep.queue import queued_jobs
from pipeline.tracking.store import Store, StoreUnavailable

PENDING, REPORTS = OUTPUTS / "pending", OUTPUTS / "reports"


class Pending(Stored):
    """A sweep that has not been reported yet."""

    manifest: Manifest
    jobs: list[str]  # names of job folders

    @property
    def path(self) -> Path:
        return PENDING / f"{self.manifest.label}.json"

    @property
    def folders(self) -> list[JobFolder]:
        return [JobFolder((OUTPUTS / "jobs" / name).resolve()) for name in self.jobs]


def run_sweep(plan: Plan, launcher: Launcher) -> int:
    store = Store()
    collector = Collector(store)
    for remark in dict.fromkeys(remark for spec in plan.jobs.values() for remark in spec.remarks):
        print(remark, file=sys.stderr)
    missing = _missing(plan, store, collector)
    queued = queued_jobs() if any(folder.slurm_id() for folder in missing) else set()
    elsewhere = [folder for folder in missing if folder.path.exists() and folder.alive(queued)]
    mine = [
        folder
        for folder in missing
        if folder not in elsewhere and not (collector.down and folder.waiting() and folder.ended())
    ]
    for folder in mine:
        server = {"server": store.uri} if store.is_server and not launcher.local else {}
        folder.prepare(missing[folder].model_copy(update=server), afresh=plan.force)
    pending = Pending(manifest=plan.manifest, jobs=[folder.path.name for folder in missing])
    write_text(pending.path, pending.model_dump_json())

    wanted, left = (sum(len(spec.seeds) for spec in jobs.values()) for jobs in (plan.jobs, missing))
    print(f"{plan.manifest.name}: {wanted - left} of {wanted} runs are finished already.", file=sys.stderr)
    progress = Progress(len(mine) + len(elsewhere))
    try:
        launcher.run(mine, collector, progress)
        wait_for([folder for folder in mine + elsewhere if folder not in progress.done], collector, progress)
    except KeyboardInterrupt:
        if not launcher.local:
            print("\nThe jobs stay in SLURM's queue. `gradcov sync` brings in their results.", file=sys.stderr)
        with suppress(StoreUnavailable):
            collect_all(store)
        raise
    finally:
        progress.bar.close()
    for folder in mine:
        if not folder.ended():
            folder.fail("The job was ended from outside: cancelled, or out of memory or time.")
    collect_all(store)
    return _conclude(store, pending)


def sync() -> int:
    store, statuses = Store(), [0]
    print(f"Brought in the results of {collect_all(store)} jobs.", file=sys.stderr)
    for path in sorted(PENDING.glob("*.json"), key=os.path.getmtime):
        pending = Pending.parse(path.read_text(encoding="utf-8"), path)
        queued = queued_jobs()
        if alive := sum(folder.path.exists() and folder.alive(queued) for folder in pending.folders):
            print(f"{pending.manifest.name}: {alive} jobs are still queued or running.", file=sys.stderr)
        else:
            collect_all(store)  # a job may have ended a moment ago
            statuses.append(_conclude(store, pending))
    return max(statuses)


def redraw(name: str | None, everything: bool) -> int:
    store = Store()
    manifests = [Manifest.parse(text, "The store") for text in store.manifests(name, everything)]
    _report(store, Manifest.merged(manifests))
    return 0


def _missing(plan: Plan, store: Store, collector: Collector) -> dict[JobFolder, Spec]:
    """The jobs with only the seeds that have no finished run."""
    try:
        collect_all(store)
        runs = store.runs({spec.version for spec in plan.jobs.values()})
    except StoreUnavailable as error:
        if plan.force or not store.is_server:
            raise
        collector.failed(error)
        return plan.jobs
    if plan.force:
        wanted = {(spec.version, seed) for spec in plan.jobs.values() for seed in spec.seeds}
        store.supersede(run for run in runs if (run.version, run.seed) in wanted)
        return plan.jobs
    finished = {(run.version, run.seed) for run in runs if run.status == "FINISHED"}
    seeds = {f: [seed for seed in spec.seeds if (spec.version, seed) not in finished] for f, spec in plan.jobs.items()}
    return {f: spec.model_copy(update={"seeds": seeds[f]}) for f, spec in plan.jobs.items() if seeds[f]}


def _conclude(store: Store, pending: Pending) -> int:
    missing, failures = _report(store, pending.manifest), []
    for folder in pending.folders:
        if not folder.path.exists():
            continue
        spec, reasons = folder.spec(), dict[str, list[int]]()
        failed = {outcome.seed: outcome.notes[0] for outcome in folder.outcomes() if outcome.status == "failed"}
        for seed in (seed for seed in spec.seeds if (spec.version, seed) in missing):
            reasons.setdefault(failed.get(seed, "Stopped before it finished."), []).append(seed)
        log = os.path.relpath(folder.log) if folder.log.exists() else "none, since the job never started"
        failures += [f"  {spec.title} seed={seeds}: {reason}\n    log: {log}" for reason, seeds in reasons.items()]
    pending.path.unlink(missing_ok=True)
    if missing:
        sys.stdout.flush()
        print(
            f"\nerror: {len(missing)} runs failed. The same command retries only these.",
            *failures,
            sep="\n",
            file=sys.stderr,
        )
    return int(bool(missing))


def _report(store: Store, manifest: Manifest) -> set[tuple[str, int]]:
    from pipeline.report.publish import publish  # matplotlib is slow to import, and a job's process never needs it

    return publish(store, manifest, REPORTS / manifest.label)
