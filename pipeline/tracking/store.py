"""The store, as the rest of gradcov sees it."""

import csv
import io
import os
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from pipeline.runtime.errors import UserError
from pipeline.tracking import names, summary
from pipeline.tracking.connection import DEFAULT_DATABASE, Connection
from pipeline.tracking.errors import MissingFile, ReadOnly, StoreUnavailable, first_line
from pipeline.tracking.folders import local_path
from pipeline.tracking.names import JOB_TAG
from pipeline.tracking.probe import probe
from pipeline.tracking.records import (
    Curves,
    RunKey,
    StoredRun,
    Summary,
    newest_finished,
    storable_tags,
)
from pipeline.tracking.secrets import redacted

if TYPE_CHECKING:
    from mlflow.entities import Experiment, Run


MLFLOWS_DEFAULT = Path("mlflow.db")


class Store(Connection):
    """The runs and summaries at MLFLOW_TRACKING_URI, or else in mlruns/.

    Its methods raise StoreUnavailable when the store fails.
    """

    def __init__(self, uri: str | None = None) -> None:
        super().__init__(uri)
        # Why this command could not store something, by run id or job folder.
        self.set_aside: dict[str | Path, str] = {}

    def active_experiment(self) -> str | None:
        """The name of the experiment that the user has chosen in MLflow's own ways.

        `mlflow.set_experiment` sets the id, after a notebook has started. So that comes
        first.
        """
        name = os.environ.get("MLFLOW_EXPERIMENT_NAME") or None
        experiment_id = os.environ.get("MLFLOW_EXPERIMENT_ID")
        if not experiment_id:
            return name
        ignored = f"MLFLOW_EXPERIMENT_ID={experiment_id} is ignored."
        try:
            chosen = self._experiment_with_id(experiment_id)
        except StoreUnavailable as error:
            self.warn(f"{ignored} {error.cause}")
            return name
        if chosen is None or chosen.lifecycle_stage == "deleted":
            self.warn(f"{ignored} The store at {self.address} has no such experiment.")
            return name
        if name and name != chosen.name:
            self.warn(
                f"MLFLOW_EXPERIMENT_NAME={name} is ignored, since MLFLOW_EXPERIMENT_ID "
                f"or mlflow.set_experiment has chosen {chosen.name}."
            )
        return chosen.name

    def _experiment_with_id(self, experiment_id: str) -> "Experiment | None":
        """Look where MLflow would, and then in gradcov's store."""
        from pipeline.tracking.database import open_unchanged, uri_of

        if not os.environ.get("MLFLOW_TRACKING_URI") and MLFLOWS_DEFAULT.is_file():
            with self.explaining(ignoring="RESOURCE_DOES_NOT_EXIST"):
                if client := open_unchanged(uri_of(MLFLOWS_DEFAULT.resolve())):
                    found = client.get_experiment(experiment_id)
                    self.warn(
                        f"The experiment {found.name} is in MLflow's default store, "
                        f"./{MLFLOWS_DEFAULT}, and gradcov's runs go to one of the "
                        f"same name in {DEFAULT_DATABASE}. To have one store for both, "
                        f'call mlflow.set_tracking_uri("sqlite:///{DEFAULT_DATABASE}") '
                        "before mlflow.set_experiment."
                    )
                    return found
        if self.exists:
            with self.calling(ignoring="RESOURCE_DOES_NOT_EXIST") as client:
                return client.get_experiment(experiment_id)
        return None

    def probe(self) -> str:
        """Say that the store can be written, or raise a UserError that says why not.

        It leaves nothing behind, and neither creates nor migrates a store.
        """
        return probe(self)

    # Runs.

    def run(self, run_id: str) -> StoredRun:
        """The run of a setting and seed, of any status, superseded or not."""
        found = None
        if self.exists and run_id.isascii() and run_id.isalnum():
            found = self.find(run_id)
            if found is None:  # an exported run is known by its first id too
                found = next(iter(self.search(names.EXPORTED_TAG, [run_id])), None)
        if found is None or names.VERSION_TAG not in found.data.tags:
            raise UserError(
                f"The store at {self.address} holds no run of a setting with the id "
                f"{run_id}.\nTake one from the run_id column of `results()`."
            )
        return StoredRun.of(found)

    def runs(self, versions: set[str], superseded: bool = False) -> list[StoredRun]:
        """The runs of these versions, the newest first.

        Reading a run takes milliseconds, so ask once, for all the versions.
        """
        found = self.search(names.VERSION_TAG, versions)
        return [StoredRun.of(run) for run in found] if superseded else _current(found)

    def runs_among(self, wanted: set[RunKey]) -> list[StoredRun]:
        """`runs` that are not superseded, of these versions and seeds only."""
        if not wanted:
            return []
        runs = self.runs({version for version, _ in wanted})
        return [run for run in runs if run.key in wanted]

    def finished(self, wanted: set[RunKey]) -> dict[RunKey, StoredRun]:
        """The newest finished run of each of these that has one."""
        return newest_finished(self.runs_among(wanted))

    def finished_on_data(
        self, fingerprints: set[str], unless: Collection[tuple[str, str]]
    ) -> list[StoredRun]:
        """The finished runs on these data sets, `unless` they have such a tag."""
        return _current(self.search(names.DATA_TAG, fingerprints, "FINISHED", unless))

    def runs_with_refused_files(self) -> list[StoredRun]:
        return _current(self.search(names.REFUSED_TAG))

    def set_tags(
        self, runs: Iterable[StoredRun | Summary], tags: Mapping[str, str]
    ) -> None:
        """Give each run those of these tags that it lacks."""
        storable = storable_tags(tags)
        for run in runs:
            if lacking := dict(storable.items() - run.tags.items()):
                self.tag(run.id, lacking)

    def supersede(self, runs: Iterable[StoredRun]) -> None:
        """They stay in the store, but no sweep, report or link uses them again."""
        for run in runs:
            tags = {names.SUPERSEDED_TAG: "true"}
            for key in run.tags:
                if key.startswith(names.MEMBER_PREFIX):
                    tags[key] = names.FORMER_MEMBER
            self.tag(run.id, tags)

    def delete(self, run: StoredRun | Summary) -> bool:
        """Remove its files, and then delete it as the UI does.

        Returns False if its files are left, for `mlflow gc` to remove.
        """
        with self.writing() as client:
            try:
                self.folder(run.artifact_uri).remove()
                is_gone = True
            except OSError:
                is_gone = False
            client.delete_run(run.id)
        return is_gone

    def copy_run(
        self, run: StoredRun | Summary, to: "Store", tags: Mapping[str, str]
    ) -> str:
        """Copy all of it but its tags to a SQLite store. Returns the copy's id."""
        from mlflow.entities import Param

        with self.calling() as client:
            source = client.get_run(run.id)
            experiment = client.get_experiment(run.experiment_id)
            points = []
            for metric in source.data.metrics:
                points += client.get_metric_history(run.id, metric)
        info = source.info
        params = [
            Param(key, redacted(value)) for key, value in source.data.params.items()
        ]

        target = to.experiment(experiment.name)
        copy = to.create_run(
            target, redacted(info.run_name), info.start_time, dict(tags)
        ).info
        with self.explaining():
            folder = local_path(copy.artifact_uri) or Path(copy.artifact_uri)
            self.folder(run.artifact_uri).copy_to(folder)
        with to.writing() as client:
            if source.inputs:
                client.log_inputs(copy.run_id, source.inputs.dataset_inputs)
            client.log_batch(copy.run_id, points, params, synchronous=True)
            client.set_terminated(copy.run_id, info.status, info.end_time)
        return copy.run_id

    def kill_orphans(self, jobs: Path) -> None:
        """End this project's runs whose job has no folder under `jobs` any more."""
        if self.read_only:
            return
        # The project's own store moves with it, so old paths in it are ours too.
        is_own_store = self.database == DEFAULT_DATABASE.resolve()
        for run in self.search(JOB_TAG, status="RUNNING"):
            folder = Path(run.data.tags[JOB_TAG])
            is_ours = is_own_store or folder.parent == jobs
            if is_ours and not (jobs / folder.name).exists():
                with self.writing() as client:
                    client.set_terminated(run.info.run_id, "KILLED")

    # Their files.

    def artifact(self, run_id: str, artifact_uri: str, name: str) -> bytes:
        """The content of a run's file. Raises MissingFile if only that file fails."""
        try:
            return self.folder(artifact_uri).read(name)
        except OSError as error:
            self.find(run_id)  # which raises if the whole store is down
            reason = error.strerror or first_line(error)
            raise MissingFile(
                f"{name} of run {run_id} cannot be read from {artifact_uri}: {reason}.",
                "Run its sweep's command again, which restores or recomputes it.",
            ) from error

    def curves(self, run: StoredRun) -> Curves:
        """Each metric by epoch. The file is quicker, but the history has it all too."""
        try:
            content = self.artifact(run.id, run.artifact_uri, names.CURVES)
            return _parsed_curves(content, run)
        except (MissingFile, ValueError, KeyError, TypeError, csv.Error):
            pass
        curves = {}
        with self.calling() as client:
            for metric in run.last_epochs:
                points = client.get_metric_history(run.id, metric)
                points.sort(key=lambda point: (point.step, point.timestamp))
                curves[metric] = {point.step: point.value for point in points}
        return curves

    # Sweeps.

    def summaries(self) -> list[Summary]:
        """The latest first."""
        if not self.exists:
            return []
        found = self.search(names.SUMMARY_TAG, status="FINISHED")
        return sorted(map(Summary.of, found), key=lambda one: one.ended, reverse=True)

    def summarise(
        self,
        name: str,
        label: str,
        folder: Path,
        description: str,
        *,
        keys: Sequence[str] = (),
        figure: str | None = None,
        runs: Sequence[StoredRun] = (),
    ) -> str:
        """Attach the files in `folder` to the sweep's one summary run.

        The UI will show `runs` grouped by the swept `keys`, and open the file `figure`.
        Returns what to tell the user.
        """
        try:
            stored = summary.found_or_made(self, name, label)
            new = summary.tags_for(self, stored, description, keys, runs)
            new[names.FIGURE_TAG] = figure or ""
            self.set_tags([stored], new)
            stored.tags.update(new)
            return summary.attach(self, stored, folder)
        except ReadOnly as error:
            return f"{error.cause} Its summary of this sweep was left as it was."


def _current(found: list["Run"]) -> list[StoredRun]:
    runs = [StoredRun.of(run) for run in found]
    return [run for run in runs if names.SUPERSEDED_TAG not in run.tags]


def _parsed_curves(content: bytes, run: StoredRun) -> Curves:
    """Raises ValueError or KeyError if the file is damaged or cut short."""
    expected_size = run.file_sizes.get(names.CURVES) or len(content)
    if len(content) != expected_size or not content.endswith(b"\n"):
        raise ValueError("The file is not as it was written.")
    curves: Curves = {}
    for row in csv.DictReader(io.StringIO(content.decode())):
        epoch = int(row.pop("epoch"))
        for metric, text in row.items():
            if text:
                curves.setdefault(metric, {})[epoch] = float(text)
    for metric in run.metrics.keys() - curves.keys():
        if metric.startswith("own/"):  # `measure` has added it
            curves[metric] = {run.last_epochs[metric]: run.metrics[metric]}
    final = {metric: curves[metric][max(curves[metric])] for metric in run.metrics}
    if not run.agrees_with(final):
        raise ValueError("The file does not end where the run does.")
    return curves
