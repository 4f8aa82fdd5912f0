"""Put the runs that are missing into jobs, so that each training is done once."""

import itertools
import math

from pipeline.job import training_key
from pipeline.sweep.folder import SettingFolder, Spec, readable_folders
from pipeline.sweep.launchers.base import Launcher
from pipeline.sweep.launchers.queue import still_alive
from pipeline.sweep.sweep import Sweep
from pipeline.tracking.names import DATA_TAG
from pipeline.tracking.records import RunKey

# A job keeps a file open for each setting, and macOS allows a process 256.
MOST_SETTINGS_IN_A_JOB = 150


def planned_jobs(
    sweep: Sweep, missing: set[RunKey], launcher: Launcher
) -> tuple[list[list[Spec]], list[SettingFolder]]:
    """The jobs for the `missing` runs, and the folders of live jobs that have the rest.

    Nothing is written. A setting that the launcher cannot run is a UserError.
    """
    for spec in sweep.specs:
        if spec.runs & missing:
            launcher.check(spec)

    unfinished = [
        folder
        for folder, spec in readable_folders()
        if spec.runs & missing and folder.has_work_left()
    ]
    alive = sorted(still_alive(unfinished))
    for folder in alive:
        missing = missing - folder.spec().runs

    specs = [] if sweep.force else _resumed(sweep.specs, missing, unfinished)
    missing = missing.difference(*(spec.runs for spec in specs))
    for spec in sweep.specs:
        seeds = spec.seeds_among(missing)
        if seeds:
            specs.append(spec.with_seeds(seeds))

    # A data set's jobs run in the order of the grid, whether or not they are resumed.
    place = {run: index for index, spec in enumerate(sweep.specs) for run in spec.runs}
    specs.sort(key=lambda spec: place[min(spec.runs)])
    return _grouped(_by_data(specs), launcher.processes), alive


def _by_data(specs: list[Spec]) -> list[Spec]:
    """With those of one data set together, since a process keeps only its last."""
    by_data: dict[str, list[Spec]] = {}
    for spec in specs:
        by_data.setdefault(spec.tags[DATA_TAG], []).append(spec)
    return list(itertools.chain(*by_data.values()))


def _resumed(
    specs: list[Spec], missing: set[RunKey], unfinished: list[SettingFolder]
) -> list[Spec]:
    """A checkpoint is used with all its seeds, if the sweep asks for all of them."""
    wanted = {run for spec in specs for run in spec.runs}
    by_version = {spec.version: spec for spec in specs}
    taken: set[RunKey] = set()
    resumed = []
    for folder in unfinished:
        held = folder.spec()
        fits = held.runs <= wanted and held.runs & missing and not held.runs & taken
        if fits and folder.checkpoint.exists():
            spec = by_version[held.version].with_seeds(held.seeds)
            resumed.append(spec.model_copy(update={"resumes": folder.name}))
            taken |= held.runs
    return resumed


def _grouped(specs: list[Spec], processes: int | None) -> list[list[Spec]]:
    """Settings that train alike go together, but none gets over a process's share.

    `processes` is how many jobs run at once on this machine, or None on a cluster.
    """
    groups: dict[object, list[Spec]] = {}
    for spec in specs:
        key = _what_a_job_has_in_common(spec, stack_seeds=processes is not None)
        groups.setdefault(key, []).append(spec)

    all_work = sum(map(_work_of, specs))
    jobs = []
    for group in groups.values():
        work = sum(map(_work_of, group))
        fair_count = math.ceil((processes or 1) * work / all_work)
        # Different seeds have no work in common, so a group is cut between them first.
        by_seeds = sorted(group, key=lambda spec: spec.seeds)
        for part in _split(by_seeds, fair_count):
            merged = _merged(part)
            jobs += _split(merged, math.ceil(len(merged) / MOST_SETTINGS_IN_A_JOB))
    return jobs


def _work_of(spec: Spec) -> int:
    """Roughly: the size of all its gradients' outer products."""
    gradients = (spec.settings.k or 1) * (spec.settings.estimator.passes or 1)
    return len(spec.seeds) * gradients * spec.parameters**2


def _what_a_job_has_in_common(spec: Spec, stack_seeds: bool) -> object:
    execution = (spec.device, spec.checkpoint_seconds)
    if spec.resumes:
        return execution, SettingFolder.named(spec.resumes).checkpoint
    training = training_key(spec.settings)
    if stack_seeds:
        return execution, training
    return execution, training, tuple(spec.seeds)


def _split(specs: list[Spec], count: int) -> list[list[Spec]]:
    """Into at most `count` consecutive parts of nearly equal length."""
    count = min(count, len(specs))
    bounds = [len(specs) * index // count for index in range(count + 1)]
    return [specs[start:end] for start, end in itertools.pairwise(bounds)]


def _merged(specs: list[Spec]) -> list[Spec]:
    """One spec for each setting, with all its seeds."""
    by_version: dict[str, Spec] = {}
    for spec in specs:
        if spec.version in by_version:
            earlier = by_version[spec.version]
            together = {"seeds": earlier.seeds + spec.seeds, "resumes": ""}
            spec = earlier.model_copy(update=together)
        by_version[spec.version] = spec
    return list(by_version.values())
