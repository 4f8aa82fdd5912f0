"""Open the store, and read runs and summaries from it."""

import csv
import io
import os
import sqlite3
import tempfile
import time
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

from filelock import FileLock
from mlflow import MlflowClient
from mlflow.entities import Run
from mlflow.exceptions import MlflowException
from sqlalchemy.exc import SQLAlchemyError

from pipeline.errors import UserError
from pipeline.stored import Stored, require_format
from pipeline.tracking import sqlite
from pipeline.tracking.sqlite import FORMAT_TAG

VERSION_TAG, SUMMARY_TAG, SUPERSEDED_TAG = "gradcov.version", "gradcov.summary", "gradcov.superseded"
SEED_TAG, NOTES_TAG, MANIFEST, CURVES = "gradcov.seed", "gradcov.notes", "sweep.json", "metrics.csv"


class StoreUnavailable(UserError):
    def __init__(self, cause: str) -> None:
        super().__init__(f"{cause}\nFinished results wait in outputs/jobs. Once the store works, run `gradcov sync`.")
        self.cause = cause


@dataclass(frozen=True)
class StoredRun:
    id: str
    version: str
    seed: int
    status: str
    params: dict[str, str]
    metrics: dict[str, float]  # the last value of each
    notes: list[str]
    artifact_uri: str


class Store:
    """Nothing is opened or created until it is needed."""

    def __init__(self, uri: str | None = None) -> None:
        self.uri = uri or os.environ.get("MLFLOW_TRACKING_URI") or "sqlite:///mlruns/mlflow.db"
        self.database: Path | None = None
        if self.uri.startswith("sqlite:///"):
            self.database = Path(self.uri.removeprefix("sqlite:///")).resolve()
            self.uri = sqlite.uri_of(self.database)
        elif urlparse(self.uri).scheme in ("", "file") and self.uri != "databricks":
            raise UserError(
                f"MLFLOW_TRACKING_URI={self.uri} names a folder, which MLflow no longer takes as a store.\n"
                "Use sqlite:///FOLDER/mlflow.db or a server's http address, or unset it."
            )
        self.is_server = self.database is None
        self._experiments: dict[str, str] = {}

    @cached_property
    def client(self) -> MlflowClient:
        if self.database:
            sqlite.prepare(self.database)
        return MlflowClient(self.uri)

    @contextmanager
    def reachable(self) -> Iterator[MlflowClient]:
        try:
            yield self.client
        except (MlflowException, SQLAlchemyError, sqlite3.Error, OSError) as error:
            parts = urlparse(self.uri)
            address = self.database or f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}"  # without a password
            reason = "does not answer" if "API request to" in str(error) and "exception" in str(error) else None
            reason = reason or f"failed: {str(error).splitlines()[0][:200]}"
            raise StoreUnavailable(f"The store at {address} {reason}.") from error

    @contextmanager
    def writing(self) -> Iterator[MlflowClient]:
        """SQLite lets a waiting writer starve, so writers queue on a lock of their own."""
        with self.reachable() as client:
            if self.database:
                with FileLock(self.database.with_name(f".{self.database.name}.lock")):
                    yield client
            else:
                yield client

    def experiment(self, name: str) -> str:
        """The id of the experiment, which is made if need be. For use while `writing`."""
        if name not in self._experiments:
            found = self.client.get_experiment_by_name(name)
            if found and found.lifecycle_stage == "deleted":
                return self.experiment(f"{name} (new)")  # MLflow keeps the name taken
            if not found:
                location = f"{sqlite.artifact_root(self.database)}/{uuid.uuid4().hex[:8]}" if self.database else None
                tags = {FORMAT_TAG: str(Stored.CURRENT), "mlflow.experimentKind": "custom_model_development"}
                try:
                    self.client.create_experiment(name, location, tags)
                except MlflowException as error:
                    if error.error_code != "RESOURCE_ALREADY_EXISTS":
                        raise
                return self.experiment(name)
            self._experiments[name] = found.experiment_id
        return self._experiments[name]

    def search(self, condition: str) -> list[Run]:
        """Over all experiments and all pages, the newest first."""
        with self.reachable() as client:
            experiments, page, runs = [], None, list[Run]()
            while page is None or page.token:
                page = client.search_experiments(page_token=page.token if page is not None else None)
                experiments += [experiment.experiment_id for experiment in page]
            found = None
            while experiments and (found is None or found.token):
                found = client.search_runs(
                    experiments, condition, page_token=found.token if found is not None else None
                )
                runs += found
        return runs

    def runs(self, versions: set[str]) -> list[StoredRun]:
        """The runs of these versions that no other has replaced, the newest first."""
        if len(versions) <= 20:
            found = [run for version in versions for run in self.search(f"tags.`{VERSION_TAG}` = '{version}'")]
        else:
            found = self.search(f"tags.`{VERSION_TAG}` != ''")
        tagged = [(run, run.data.tags) for run in found if run.data.tags[VERSION_TAG] in versions]
        for run, tags in tagged:
            require_format(tags[FORMAT_TAG], f"Run {run.info.run_id}")
        return [
            StoredRun(
                run.info.run_id,
                tags[VERSION_TAG],
                int(tags[SEED_TAG]),
                run.info.status,
                run.data.params,
                run.data.metrics,
                tags.get(NOTES_TAG, "").splitlines(),
                run.info.artifact_uri,
            )
            for run, tags in tagged
            if SUPERSEDED_TAG not in tags
        ]

    def supersede(self, runs: Iterable[StoredRun]) -> None:
        """They stay in the store, but no sweep or report uses them again."""
        with self.writing() as client:
            for run in runs:
                client.set_tag(run.id, SUPERSEDED_TAG, "true")

    def kill_orphans(self, jobs: Path) -> None:
        """End this project's runs whose job has no folder under `jobs` any more."""
        for run in self.search("attributes.status = 'RUNNING'"):
            folder = Path(run.data.tags.get("gradcov.job", ""))
            if folder.parent == jobs and not folder.exists():
                with self.writing() as client:
                    client.set_terminated(run.info.run_id, "KILLED")

    def artifact(self, run_id: str, artifact_uri: str, name: str) -> bytes:
        with self.reachable() as client:
            if (location := urlparse(artifact_uri)).scheme == "file":  # far quicker than MLflow's copy
                return Path(url2pathname(location.path), name).read_bytes()
            with tempfile.TemporaryDirectory() as scratch:
                return Path(client.download_artifacts(run_id, name, scratch)).read_bytes()

    def curves(self, run: StoredRun) -> dict[str, dict[int, float]]:
        """Each metric by epoch."""
        curves: dict[str, dict[int, float]] = {}
        for row in csv.DictReader(io.StringIO(self.artifact(run.id, run.artifact_uri, CURVES).decode())):
            epoch = int(row.pop("epoch"))
            for metric, text in row.items():
                if text:
                    curves.setdefault(metric, {})[epoch] = float(text)
        return curves

    def summaries(self) -> list[Run]:
        """The latest first."""
        if self.database and not self.database.exists():
            return []
        found = self.search(f"tags.`{SUMMARY_TAG}` != '' and attributes.status = 'FINISHED'")
        return sorted(found, key=lambda run: -run.info.end_time)

    def manifests(self, name: str | None, everything: bool) -> list[str]:
        """Of the latest sweep with that name, or of all of them, the latest first."""
        summaries = self.summaries()
        names = list(dict.fromkeys(run.data.tags["gradcov.sweep"] for run in summaries))
        if not names:
            raise UserError("The store holds no sweep.\nRun one first, or `gradcov sync` if its jobs ran on a cluster.")
        if name and name not in names:
            raise UserError(f"The store holds no sweep named {name}.\nChoose from {', '.join(sorted(names))}.")
        named = [run for run in summaries if run.data.tags["gradcov.sweep"] == (name or names[0])]
        return [
            self.artifact(r.info.run_id, r.info.artifact_uri, MANIFEST).decode()
            for r in named[: None if everything else 1]
        ]

    def summarise(self, name: str, label: str, folder: Path, description: str) -> None:
        """Attach the files in `folder` to the sweep's one summary run."""
        with self.writing() as client:
            tags = {SUMMARY_TAG: label, "gradcov.sweep": name, FORMAT_TAG: str(Stored.CURRENT)}
            found = self.search(f"tags.`{SUMMARY_TAG}` = '{label}'")
            run = (
                found[0] if found else client.create_run(self.experiment(name), tags=tags, run_name=f"summary {label}")
            )
            client.log_artifacts(run.info.run_id, str(folder))
            client.set_tag(run.info.run_id, "mlflow.note.content", description)
            client.set_terminated(run.info.run_id, end_time=int(1000 * time.time()))
