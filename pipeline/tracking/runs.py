"""Write a job's runs to the store, and add metrics or a model to a finished one.

First come a run's numbers, then its files, and last its status. Any prefix of this can
be cut off and done again without doubling anything. Each call of the client costs about
as much as a small run, so a run that has finished is written in four.
"""

import csv
import io
import json
import os
import re
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cache, cached_property, partial
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Any

import yaml

from pipeline.runtime.outcome import Outcome
from pipeline.tracking import files, names
from pipeline.tracking.folders import LocalFolder
from pipeline.tracking.records import (
    ALWAYS_EVALUATED,
    LONGEST_NAME,
    StoredRun,
    origin_tags,
    params_of,
    storable_key,
    storable_tags,
)
from pipeline.tracking.secrets import redacted
from pipeline.tracking.store import Store

if TYPE_CHECKING:
    from mlflow.entities import Dataset, Experiment

# The one written in C is several times quicker, but not every PyYAML has it.
_DUMPER = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
_OF_ONE_SEED = re.compile(r"^Seed (\d+) (?:finished|failed)\..*\n?", re.MULTILINE)
_LONGEST_LOG = 20_000  # characters. Each run of a job has a copy

MODEL_FOLDER = "model"


@dataclass(frozen=True)
class RunInfo:
    """What the runs of one setting in one job have in common."""

    experiment: str
    name: tuple[str, str]  # the swept keys, and the other keys that were given
    version: str
    config: dict[str, Any]
    tags: dict[str, str]
    remarks: list[str]  # on how the data was read
    started: int  # in Unix milliseconds
    updated: int
    results: Path  # in the job's folder, with a folder for each finished seed
    log: Path
    # The ids of runs that are superseded once their seed has finished anew.
    replaces: Collection[str] = ()

    def name_of(self, seed: int) -> str:
        """The seed comes first, since the UI shows only the start of a name."""
        words = [f"seed={seed}", *filter(None, self.name)]
        return " ".join(words)[:LONGEST_NAME]

    def config_of(self, seed: int) -> dict[str, Any]:
        return self.config | {"seed": seed}

    def tags_of(self, outcome: Outcome) -> dict[str, str]:
        tags = {
            **origin_tags(),
            **self.tags,
            names.VERSION_TAG: self.version,
            names.SEED_TAG: str(outcome.seed),
            names.JOB_TAG: str(self.results.parent),
        }
        if outcome.status != "finished":  # a sweep's view averages all its members
            tags = {k: tags[k] for k in tags if not k.startswith(names.MEMBER_PREFIX)}
        if names.COMMAND_TAG in tags:
            tags[names.COMMAND_TAG] += f" seed={outcome.seed}"
        notes = [*outcome.notes, tags.pop(names.FALLBACK_TAG, "")]
        if any(notes):
            tags[names.NOTES_TAG] = redacted("\n".join(filter(None, notes)))
        return storable_tags(tags)

    @cached_property
    def dataset(self) -> "Dataset":
        """What the UI shows in its Dataset column."""
        from mlflow.entities import Dataset

        name = str(self.config["dataset"]["name"])
        path = redacted(str(self.config["dataset"].get("path") or ""))
        digest = self.tags.get(names.DATA_TAG, "unknown")[:8]
        if not path:
            source = json.dumps({"tags": {"dataset": name}})
            return Dataset(name[:LONGEST_NAME], digest, "code", source)
        if name == "file":
            name = Path(path).name
        return Dataset(name[:LONGEST_NAME], digest, "local", json.dumps({"uri": path}))

    def log_of(self, seed: int) -> str:
        """The start and the end of the job's log, without the other seeds' lines."""
        shared, by_seed = self._parts_of_the_log
        return shared + by_seed.get(seed, "")

    @cached_property
    def _parts_of_the_log(self) -> tuple[str, dict[int, str]]:
        if not self.log.exists():
            return "", {}
        text = redacted(self.log.read_text(encoding="utf-8", errors="replace"))
        by_seed = {int(line[1]): line[0] for line in _OF_ONE_SEED.finditer(text)}
        shared = _OF_ONE_SEED.sub("", text)
        if len(shared) > _LONGEST_LOG:
            half = _LONGEST_LOG // 2
            gap = f"\n[...] The whole log is job.log in {self.log.parent.name}.\n"
            shared = shared[:half] + gap + shared[-half:]
        return shared, by_seed


def record(
    store: Store,
    info: RunInfo,
    outcomes: list[Outcome],
    alive: bool,
    final: bool = False,
) -> list[int]:
    """Bring the runs of one setting up to date.

    Unfinished runs of a job that is not `alive` are marked as killed. `final` promises
    that the job will not touch its results again.

    Returns the seeds whose files the store is known to hold for everyone. Only for
    those may the job's copy be deleted.
    """
    if names.FALLBACK_TAG in info.tags:
        store.warn(info.tags[names.FALLBACK_TAG])
    known: dict[int, list[StoredRun]] = defaultdict(list)
    for stored in store.runs({info.version}):
        known[stored.seed].append(stored)
    experiment = cache(partial(store.experiment, info.experiment))

    safe_seeds = []
    for outcome in outcomes:
        replaced = [run for run in known[outcome.seed] if run.id in info.replaces]
        others = [run for run in known[outcome.seed] if run not in replaced]
        run = _run_to_carry_on(store, outcome, others)
        if run and run.status == "FINISHED" and not _can_mend(store, run, outcome):
            is_safe = not store.is_private(run.artifact_uri)
        else:
            run = _begun(store, info, outcome, run, experiment)
            _log_numbers(store, info, outcome, run)
            is_safe = _attach_files(store, info, outcome, run, final)
            _set_status(store, run, _status(outcome, alive), info.updated)

        if outcome.status == "finished":
            store.supersede(replaced)
            if is_safe:
                safe_seeds.append(outcome.seed)
    return safe_seeds


def restore(store: Store, run: StoredRun, source: Path, link: bool = False) -> bool:
    """Store the files of a finished seed, from its job's folder `source`.

    Returns whether the store now holds all of them for everyone.
    """
    is_shared = not store.is_private(run.artifact_uri)
    # A link is the same file under two names, so it would be no second copy.
    refused = files.put_files(store, run, source, link and is_shared)
    if refused or run.tags.get(names.REFUSED_TAG):
        store.tag(run.id, {names.REFUSED_TAG: ", ".join(refused)})
    if refused:
        store.set_aside[run.id] = reason = next(iter(refused.values()))
        store.warn(
            f"The store refused {', '.join(refused)} of run {run.id} ({reason}). Its "
            f"numbers are stored, and its files stay in {source}. Once the store "
            "accepts such files, `gradcov sync` brings them in."
        )
    return is_shared and not refused


def _run_to_carry_on(
    store: Store, outcome: Outcome, known: list[StoredRun]
) -> StoredRun | None:
    finished = [run for run in known if run.status == "FINISHED"]
    if finished and not _must_be_replaced(store, finished[0], outcome):
        return finished[0]
    store.supersede(finished)

    unfinished = [run for run in known if run.status != "FINISHED"]
    for twin in unfinished[1:]:  # left by a request whose answer was lost
        store.delete(twin)
    return next(iter(unfinished), None)


def _must_be_replaced(store: Store, run: StoredRun, outcome: Outcome) -> bool:
    """Whether `run` lost its files, and computing it again gave other numbers.

    That can happen on another device. The new files would not belong to the old run.
    """
    if outcome.status != "finished" or run.agrees_with(_final_metrics(outcome)):
        return False
    lacking = files.lacking_files(store, run)
    return lacking is not None and not lacking <= files.DESCRIPTIONS


def _can_mend(store: Store, run: StoredRun, outcome: Outcome) -> bool:
    """Whether `run` lost files, and computing it again gave the same numbers."""
    if outcome.status != "finished" or not run.agrees_with(_final_metrics(outcome)):
        return False
    return files.lacking_files(store, run) != set()


def _begun(
    store: Store,
    info: RunInfo,
    outcome: Outcome,
    run: StoredRun | None,
    experiment: Callable[[], "Experiment"],
) -> StoredRun:
    """`run` with its tags up to date, or else a new one."""
    tags = info.tags_of(outcome)
    if outcome.status == "finished":
        source = info.results / str(outcome.seed)
        _write_descriptions(source, info, outcome)
        tags[names.FILES_TAG] = json.dumps(LocalFolder(source).sizes(), sort_keys=True)
    if run is None:
        name = info.name_of(outcome.seed)
        run = StoredRun.of(store.create_run(experiment(), name, info.started, tags))
        files.warn_if_private(store, run.artifact_uri)
        return run
    if names.NOTES_TAG in run.tags:  # why an earlier attempt failed
        tags.setdefault(names.NOTES_TAG, "")
    store.set_tags([run], tags)
    return run


def _log_numbers(store: Store, info: RunInfo, outcome: Outcome, run: StoredRun) -> None:
    """Add the params and the points that `run` lacks. Points arrive in their order."""
    from mlflow.entities import DatasetInput, Metric, Param

    points = []
    for epoch, metrics in outcome.points:
        for name, value in metrics.items():
            key = storable_key(name)
            if epoch > run.last_epochs.get(key, -1):
                points.append(Metric(key, value, info.updated, epoch))
    params = params_of(info.config_of(outcome.seed))
    new_params = [Param(key, params[key]) for key in params if key not in run.params]

    with store.writing() as client:
        if not run.params:
            client.log_inputs(run.id, [DatasetInput(info.dataset)])
        client.log_batch(run.id, points, new_params, synchronous=True)


def _set_status(store: Store, run: StoredRun, status: str, time: int) -> None:
    with store.writing() as client:
        if status != "RUNNING":
            client.set_terminated(run.id, status, time)
        elif run.status != status:
            client.update_run(run.id, status)


def _attach_files(
    store: Store, info: RunInfo, outcome: Outcome, run: StoredRun, final: bool
) -> bool:
    """Store the files of a seed that has ended. Returns whether its results are in."""
    if outcome.status == "finished":
        return restore(store, run, info.results / str(outcome.seed), link=final)
    if outcome.status == "failed":
        with tempfile.TemporaryDirectory() as scratch:
            _write_descriptions(Path(scratch), info, outcome)
            files.put_files(store, run, Path(scratch))
    return False


def _write_descriptions(folder: Path, info: RunInfo, outcome: Outcome) -> None:
    """Write a run's settings, its curves, the remarks on its data and the job's log."""
    config = info.config_of(outcome.seed)
    texts = {
        names.CONFIG: yaml.dump(
            config, Dumper=_DUMPER, sort_keys=False, allow_unicode=True
        ),
        names.CURVES: _curves_as_csv(outcome),
        names.REMARKS: "".join(f"{remark}\n" for remark in info.remarks),
        names.LOG: info.log_of(outcome.seed),
    }
    for name, text in texts.items():
        path = folder / name
        path.unlink(missing_ok=True)  # the store may hold a link to the old file
        if text:
            path.write_text(text, encoding="utf-8", newline="")


def _curves_as_csv(outcome: Outcome) -> str:
    columns = {metric for _, metrics in outcome.points for metric in metrics}
    text = io.StringIO()
    writer = csv.DictWriter(text, ["epoch", *sorted(columns)])
    writer.writeheader()
    for epoch, metrics in outcome.points:
        writer.writerow(metrics | {"epoch": epoch})
    return text.getvalue()


def _final_metrics(outcome: Outcome) -> dict[str, float]:
    if not outcome.points:
        return {}
    _, metrics = outcome.points[-1]
    return metrics


def _status(outcome: Outcome, alive: bool) -> str:
    if outcome.status == "running" and not alive:
        return "KILLED"
    return outcome.status.upper()


def add_metrics(store: Store, run: StoredRun, metrics: dict[str, float]) -> None:
    """Log those that the run lacks or has otherwise, at its last evaluated epoch."""
    from mlflow.entities import Metric

    now = time.time_ns() // 10**6
    epoch = run.last_epochs[ALWAYS_EVALUATED]
    points = [
        Metric(name, value, now, epoch)
        for name, value in metrics.items()
        if run.metrics.get(name) != value
    ]
    if points:
        with store.writing() as client:
            client.log_batch(run.id, points, synchronous=True)


def add_model(store: Store, run: StoredRun, files: Path, loader: str) -> str:
    """Log a pyfunc model, which the module `loader` makes from the folder `files`.

    Returns the URI by which MLflow finds it in this process.
    """
    import mlflow.pyfunc

    with tempfile.TemporaryDirectory() as scratch:
        model = Path(scratch, MODEL_FOLDER)
        mlflow.pyfunc.save_model(
            model,
            loader_module=loader,
            data_path=str(files),
            mlflow_model=mlflow.models.Model(MODEL_FOLDER, run.id),
            # pip could take another's package for gradcov, which is on no index.
            pip_requirements=["torch"],
            metadata={"gradcov": version("gradcov")},
        )
        with store.writing() as client:
            client.log_artifacts(run.id, str(model), MODEL_FOLDER)

    if os.environ.get("MLFLOW_TRACKING_URI"):  # `mlflow.set_tracking_uri` sets it too
        return f"runs:/{run.id}/{MODEL_FOLDER}"
    # MLflow's own default is another store than gradcov's, and lacks this run.
    return f"{run.artifact_uri}/{MODEL_FOLDER}"
