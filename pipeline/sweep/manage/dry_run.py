"""`gradcov --dry-run`: the checks and the plan of a command, and nothing else."""

import json
import sys
from collections import Counter
from typing import Any

from pipeline.config.request import Request
from pipeline.runtime.console import counted
from pipeline.sweep import reuse
from pipeline.sweep.collect import whole_runs
from pipeline.sweep.launchers.base import Launcher, chosen_launcher
from pipeline.sweep.plan import planned_sweeps
from pipeline.sweep.sweep import Sweep
from pipeline.sweep.version.importing import importing_afresh
from pipeline.tracking.errors import read_only
from pipeline.tracking.records import RunKey
from pipeline.tracking.store import Store

TOTALS = ("settings", "runs", "finished", "jobs")
# Why a run is not finished. Of several, the last one counts.
NEW = "not begun"
OTHER_CODE = "finished by other code, which accept_old_code=true takes"
AS_STORED = {
    "FINISHED": "finished, but its files are lost",
    "FAILED": "failed before",
}
CUT_SHORT = "cut short before"
FORCED = "computed again for force=true"
RESUMED = "to carry on from a checkpoint"
LIVE = "in a job that is running or queued"
SHARED = "computed for an earlier sweep of this command"


def dry_run(requests: list[Request], as_json: bool) -> None:
    sys.dont_write_bytecode = True  # not even beside the user's modules
    launcher = chosen_launcher(requests[0].launcher, None)
    configs = [cell.settings.plain() for request in requests for cell in request.cells]
    store = Store()
    taken: set[RunKey] = set()
    with importing_afresh(configs):
        sweeps = planned_sweeps(requests, launcher, remember=False)
        outlooks = [_outlook(sweep, store, launcher, taken) for sweep in sweeps]
    totals = {key: sum(outlook[key] for outlook in outlooks) for key in TOTALS}
    resources = launcher.rehearse() if totals["jobs"] else {}

    if as_json:
        whole = totals | {"resources": resources, "sweeps": outlooks}
        print(json.dumps(whole, indent=1))
        return
    for outlook in outlooks:
        print(
            f"{outlook['label']}: {counted(outlook['settings'], 'setting')} and "
            f"{counted(outlook['runs'], 'run')}, with {outlook['finished']} finished. "
            f"It would launch {counted(outlook['jobs'], 'job')}."
        )
        for reason, count in outlook["unfinished"].items():
            print(f"  {counted(count, 'run')}: {reason}")
    if resources:
        asked = ", ".join(f"{key}={value}" for key, value in resources.items())
        print(f"Each job asks SLURM for {asked}.")


def _outlook(
    sweep: Sweep, store: Store, launcher: Launcher, taken: set[RunKey]
) -> dict[str, Any]:
    """`taken` gathers the runs that the command's sweeps would compute."""
    from pipeline.sweep.grouping import planned_jobs  # which needs torch

    store.check_experiment_name(sweep.manifest.name)
    sweep.tell_remarks()
    if sweep.accept_old_code and store.exists:
        sweep = reuse.accepting_old_code(sweep, store, mend=False)
    reasons = _unfinished(sweep, store)
    if reasons and store.read_only:
        raise read_only(store.address)

    reasons |= dict.fromkeys(reasons.keys() & taken, SHARED)
    missing = set(reasons) if sweep.force else reasons.keys() - taken
    taken |= missing
    jobs, alive = planned_jobs(sweep, missing, launcher)
    for job in jobs:
        for spec in job:
            if spec.resumes:
                reasons |= dict.fromkeys(spec.runs & missing, RESUMED)
    for folder in alive:
        reasons |= dict.fromkeys(folder.spec().runs & missing, LIVE)

    runs = len(sweep.manifest.runs)
    return {
        "label": sweep.manifest.label,
        "settings": len({entry.setting for entry in sweep.manifest.entries}),
        "runs": runs,
        "finished": runs - len(reasons),
        "jobs": len(jobs),
        "unfinished": Counter(reasons.values()),
    }


def _unfinished(sweep: Sweep, store: Store) -> dict[RunKey, str]:
    """The runs that the command would not reuse, each with the reason."""
    wanted = sweep.manifest.runs
    runs = store.runs_among(wanted) if store.exists else []
    kept, replaced = reuse.kept_and_replaced(sweep, runs)
    missing = wanted
    if not sweep.force:
        missing = wanted - whole_runs(store, kept, mend=False)
        missing -= reuse.finished_in_folders(unstored_only=True)

    reasons = dict.fromkeys(missing, NEW)
    if missing and store.exists and not sweep.force:
        old = reuse.finished_by_other_code(store, sweep, missing)
        reasons |= dict.fromkeys(old, OTHER_CODE)
    reasons |= {run.key: AS_STORED.get(run.status, CUT_SHORT) for run in reversed(runs)}
    reasons |= {run.key: FORCED for run in replaced}
    return {key: reasons[key] for key in sorted(missing)}
