"""Which store is meant, how MLflow's client is called, and where runs and files go."""

import os
import sqlite3
import sys
import tempfile
import uuid
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from filelock import FileLock

from pipeline.runtime.errors import UserError
from pipeline.tracking import names
from pipeline.tracking.errors import StoreUnavailable, failure, read_only
from pipeline.tracking.folders import LocalFolder, RemoteFolder, impatiently, local_path
from pipeline.tracking.records import Stored
from pipeline.tracking.secrets import redacted, with_escaped_password, without_login

if TYPE_CHECKING:
    from mlflow import MlflowClient
    from mlflow.entities import Experiment, Run

DEFAULT_DATABASE = Path("mlruns", "mlflow.db")
_DATABASE_SERVERS = ("postgresql", "mysql", "mssql")

_IS_OURS = f"tags.`{names.FORMAT_TAG}` != ''"
_IS_IN_USE = f"tags.`{names.IN_USE_TAG}` = 'true'"
_EXPERIMENTS_IN_A_SEARCH = 100  # Databricks takes no more
_RUNS_FOR_A_SEARCH = 5  # reading this many takes as long as one more search


class Connection:
    """A store's address. Nothing is opened or created until it is needed."""

    def __init__(self, uri: str | None = None) -> None:
        self._given = _checked(uri or os.environ.get("MLFLOW_TRACKING_URI", ""))
        self.database = _sqlite_path(self._given)  # None unless it is a SQLite file
        self.is_server = self.database is None
        self.is_database_server = self._given.startswith(_DATABASE_SERVERS)
        self.address = str(self.database or redacted(without_login(self._given)))
        self.shared_artifacts = _shared_artifacts()
        self._warnings: set[str] = set()
        self._stderr = sys.stderr  # which a running job redirects to its log

    @property
    def uri(self) -> str:
        """What MLflow opens. It may hold a password, so messages use `address`."""
        if self.is_server:
            return self._given
        with self.calling() as client:
            return str(client.tracking_uri)

    @property
    def exists(self) -> bool:
        """False for a SQLite file that has not been made yet."""
        return self.database is None or self.database.exists()

    @property
    def has_own_ui(self) -> bool:
        return self.address.startswith(("http://", "https://"))

    @cached_property
    def read_only(self) -> bool:
        """Known beforehand only of a SQLite file, which has a journal in its folder."""
        if self.database is None or not self.exists:
            return False
        paths = (self.database, self.database.parent)
        return not all(os.access(path, os.W_OK) for path in paths)

    def warn(self, text: str) -> None:
        """Print a warning, once."""
        if text not in self._warnings:
            self._warnings.add(text)
            print(f"warning: {redacted(text)}", file=self._stderr)

    # The client.

    @contextmanager
    def calling(self, ignoring: str = "") -> Iterator["MlflowClient"]:
        """Encloses calls of the client, as `explaining` does."""
        with self.explaining(ignoring):
            yield self._client

    @contextmanager
    def writing(self, ignoring: str = "") -> Iterator["MlflowClient"]:
        """As `calling`, for writes. Those to a SQLite file take turns."""
        if self.read_only:
            raise read_only(self.address)
        with self.calling(ignoring) as client, self._lock:
            yield client

    @contextmanager
    def explaining(self, ignoring: str = "") -> Iterator[None]:
        """MLflow's errors in the block become StoreUnavailable.

        One whose code is `ignoring` only ends the block.
        """
        from mlflow.exceptions import MlflowException
        from sqlalchemy.exc import SQLAlchemyError

        try:
            with nullcontext() if self.database else impatiently():
                yield
        except (MlflowException, SQLAlchemyError, sqlite3.Error, OSError) as error:
            if getattr(error, "error_code", None) != ignoring:
                # MLflow's own error holds the password, so it is not chained.
                raise failure(self.address, error) from None

    @cached_property
    def _client(self) -> "MlflowClient":
        from mlflow import MlflowClient
        from mlflow.entities import ViewType

        from pipeline.tracking import database

        if self.is_database_server:
            database.require_server(self._given, self.address)
            return database.open_server(self._given, self.address)
        if self.database is None:
            return MlflowClient(self._given)

        if self.read_only:
            self._scratch = tempfile.TemporaryDirectory(prefix="gradcov-")
            copy = Path(self._scratch.name, self.database.name)
            client = database.open_copy(self.database, copy)
        else:
            self.database.parent.mkdir(parents=True, exist_ok=True)
            client = database.open_file(self.database, self._lock)
        experiments = _all_pages(partial(client.search_experiments, ViewType.ALL))
        database.follow_move(client.tracking_uri, experiments, self.database.parent)
        return client

    @cached_property
    def _lock(self) -> AbstractContextManager[object]:
        """SQLite gives up on a writer that waits, so writers queue on this."""
        if self.database is None:
            return nullcontext()
        return FileLock(self.database.with_name(f".{self.database.name}.lock"))

    # Finding runs.

    def find(self, run_id: str) -> "Run | None":
        """None if there is no such run, or if it was deleted."""
        with self.calling(ignoring="RESOURCE_DOES_NOT_EXIST") as client:
            run = client.get_run(run_id)
            if run.info.lifecycle_stage == "active":
                return run
        return None

    def search(
        self,
        tag: str,
        values: Collection[str] | None = None,
        status: str | None = None,
        unless: Collection[tuple[str, str]] = (),
    ) -> list["Run"]:
        """The runs whose `tag` has one of `values`, or any but "". The newest first.

        `unless` has tags and values that rule a run out. All values are hashes or
        labels, so none holds a quote.
        """
        others = [f"attributes.status = '{status}'"] if status else []
        others += [f"tags.`{key}` != '{value}'" for key, value in unless]
        found = {}  # by id, since pages overlap
        with self.calling() as client:
            in_use = partial(client.search_experiments, filter_string=_IS_IN_USE)
            ids = {experiment.experiment_id for experiment in _all_pages(in_use)}
            for group in _groups(sorted(ids.union(self._unmarked_experiments))):
                for run in _tagged(client, group, tag, values, others):
                    found[run.info.run_id] = run
        return sorted(
            found.values(), key=lambda run: (-run.info.start_time, run.info.run_id)
        )

    @cached_property
    def _unmarked_experiments(self) -> list[str]:
        """Those that may hold runs of 0.2.0 or 0.1.0, which marked no experiment."""
        unmarked = [
            experiment.experiment_id
            for experiment in _all_pages(self._client.search_experiments)
            if names.IN_USE_TAG not in experiment.tags
        ]
        ids = []
        for group in _groups(unmarked):
            if self._client.search_runs(group, _IS_OURS, max_results=1):
                ids += group
        return ids

    # Making and changing runs.

    def check_experiment_name(self, name: str) -> None:
        """Raise a UserError now, if the store would refuse it after the runs."""
        if self._given.startswith("databricks") and not name.startswith("/"):
            raise UserError(
                f"On Databricks, an experiment's name must be an absolute path, which "
                f"{name} is not.\nAdd experiment.name=/Users/YOU/{name}."
            )

    def experiment(self, name: str) -> "Experiment":
        """The experiment that takes new runs under `name`. It is made if need be."""
        with self.writing() as client:
            found = client.get_experiment_by_name(name)
            if found is None:
                self._create_experiment(name)
                found = client.get_experiment_by_name(name)
            if found is None:
                raise StoreUnavailable(
                    f"The store at {self.address} hides the experiment {name}.",
                    "Choose another name, with experiment.name=NAME.",
                )
            if found.lifecycle_stage == "deleted":  # MLflow keeps the name taken
                return self.experiment(f"{name} (new)")
            if names.IN_USE_TAG not in found.tags:
                client.set_experiment_tag(found.experiment_id, names.IN_USE_TAG, "true")
        return found

    def create_run(
        self, experiment: "Experiment", name: str, started: int, tags: dict[str, str]
    ) -> "Run":
        """Its status is RUNNING. `started` is in Unix milliseconds."""
        from pipeline.tracking.database import place_files

        root = self._artifact_root(experiment)
        with self.writing() as client:
            run = client.create_run(experiment.experiment_id, started, tags, name)
            if root == experiment.artifact_location:
                return run
            run_id = run.info.run_id
            place_files(self.uri, run_id, f"{root}/{run_id}/artifacts")
            return client.get_run(run_id)

    def tag(self, run_id: str, tags: Mapping[str, str]) -> None:
        """Add the tags, or replace their values."""
        from mlflow.entities import RunTag

        # MLFLOW_ENABLE_ASYNC_LOGGING would queue a write, and hide its failure.
        with self.writing() as client:
            batch = [RunTag(key, value) for key, value in tags.items()]
            client.log_batch(run_id, tags=batch, synchronous=True)

    def _create_experiment(self, name: str) -> None:
        tags = {
            names.FORMAT_TAG: str(Stored.CURRENT),
            names.IN_USE_TAG: "true",
            "mlflow.experimentKind": "custom_model_development",
        }
        location = self.shared_artifacts or None  # None leaves the choice to MLflow
        if self.database:
            location = f"{self.own_artifacts}/{uuid.uuid4().hex[:8]}"
        elif self.is_database_server:
            location = location or self.own_artifacts

        with self.writing(ignoring="RESOURCE_ALREADY_EXISTS") as client:
            try:
                client.create_experiment(name, location, tags)
            except Exception as error:
                if "workspaces are enabled" not in str(error):
                    raise
                client.create_experiment(name, None, tags)  # the workspace has a place

    # Where their files go.

    def _artifact_root(self, experiment: "Experiment") -> str:
        """Where a new run of `experiment` keeps its files."""
        location = experiment.artifact_location
        if self.is_server and not self.is_database_server:
            if self.shared_artifacts and not self._is_shared(location):
                self.warn(
                    f"GRADCOV_ARTIFACTS has no effect on the experiment "
                    f"{experiment.name}, whose files the server keeps at {location}. "
                    "It counts for a new one, as with experiment.name=NEW."
                )
            return location
        if self.shared_artifacts:
            return self.shared_artifacts
        is_behind_a_server = location.startswith("mlflow-artifacts:")
        is_first_users = self.is_database_server and local_path(location) is not None
        if is_behind_a_server or is_first_users:
            return self.own_artifacts
        return location

    @property
    def own_artifacts(self) -> str:
        """The folder beside the SQLite file, or else that in this project."""
        database = self.database or DEFAULT_DATABASE.resolve()
        return (database.parent / "artifacts").as_uri()

    def folder(self, artifact_uri: str) -> LocalFolder | RemoteFolder:
        path = local_path(artifact_uri)
        if path is None:
            return RemoteFolder(artifact_uri, self.uri)
        return LocalFolder(path)

    def is_private(self, artifact_uri: str) -> bool:
        """Whether it is a path that others who use this store may not see."""
        if not self.is_server or self._is_shared(artifact_uri):
            return False
        return local_path(artifact_uri) is not None

    def _is_shared(self, uri: str) -> bool:
        return bool(self.shared_artifacts) and f"{uri}/".startswith(
            f"{self.shared_artifacts}/"
        )


def _tagged(
    client: "MlflowClient",
    experiments: list[str],
    tag: str,
    values: Collection[str] | None,
    others: list[str],
) -> list["Run"]:
    """As `Connection.search`, in these experiments and with `others` as conditions.

    MLflow cannot be asked for several values of a tag. So this reads the runs that have
    any value, the newest first, for as long as that is quicker than a search for each.
    """

    def search(*conditions: str, **options: Any) -> Callable[..., Any]:
        query = " and ".join([*conditions, *others])
        return partial(client.search_runs, experiments, query, **options)

    has_any = f"tags.`{tag}` != ''"
    if values is None:
        return _all_pages(search(has_any))

    found = []
    unread = []
    if len(values) > 1:
        to_spare = _RUNS_FOR_A_SEARCH * len(values)
        for page in _pages(search(has_any, max_results=min(to_spare, 1000))):
            wanted = [run for run in page if run.data.tags[tag] in values]
            found += wanted
            to_spare -= len(page) - len(wanted)
            if not page.token:
                return found
            if page and to_spare <= 0:
                unread = [f"attributes.start_time <= {page[-1].info.start_time}"]
                break
    for value in values:
        found += _all_pages(search(f"tags.`{tag}` = '{value}'", *unread))
    return found


def _pages(search: Callable[..., Any]) -> Iterator[Any]:
    page = search()
    yield page
    while page.token:
        page = search(page_token=page.token)
        yield page


def _all_pages(search: Callable[..., Any]) -> list[Any]:
    return [found for page in _pages(search) for found in page]


def _groups(ids: list[str]) -> Iterator[list[str]]:
    for start in range(0, len(ids), _EXPERIMENTS_IN_A_SEARCH):
        yield ids[start : start + _EXPERIMENTS_IN_A_SEARCH]


def _checked(uri: str) -> str:
    """`uri` as MLflow takes it. An empty one stands for the default."""
    if uri.startswith("postgres://"):  # as PostgreSQL's own tools allow
        uri = uri.replace("postgres", "postgresql", 1)
    if uri and uri != "databricks" and (":" not in uri or uri.startswith("file:")):
        raise UserError(
            f"MLFLOW_TRACKING_URI={uri} names a folder, which MLflow no longer takes "
            "as a store.\n"
            "Use sqlite:///FOLDER/mlflow.db or a server's http address, or unset it."
        )
    return with_escaped_password(uri)


def _sqlite_path(uri: str) -> Path | None:
    if not uri:
        return DEFAULT_DATABASE.resolve()
    if not uri.startswith("sqlite:///"):
        return None
    from sqlalchemy import make_url

    return Path(make_url(uri).database or "mlflow.db").resolve()


def _shared_artifacts() -> str:
    """GRADCOV_ARTIFACTS as a URI: a place for files that all users of the store see."""
    place = os.environ.get("GRADCOV_ARTIFACTS", "")
    if not place or "://" in place:
        return place.rstrip("/")
    return Path(place).expanduser().resolve().as_uri()
