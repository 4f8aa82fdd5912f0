"""What the store holds, as plain values, and the format version that it carries.

docs/store.md describes the format.
"""

import getpass
import json
import math
import posixpath
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, Self

from pipeline.config.keys import flattened
from pipeline.config.settings import Section
from pipeline.runtime.errors import UserError
from pipeline.tracking import names

if TYPE_CHECKING:
    from mlflow.entities import Run

RunKey = tuple[str, int]  # a version and a seed
Curves = dict[str, dict[int, float]]  # each metric by epoch

ALWAYS_EVALUATED = "error/r"
# In float32, a seed's last digits depend on the seeds that it is stacked with.
_ROUNDING = 1e-5

LONGEST_NAME = 250
_LONGEST_PARAM = 6000
_LONGEST_TAG = 8000


class Stored(Section):
    """A JSON file of the project's."""

    CURRENT: ClassVar[int] = 3
    format: int = CURRENT

    def model_post_init(self, context: Any) -> None:
        # The format is written even where keys at their default are left out.
        self.model_fields_set.add("format")

    @classmethod
    def parse(cls, text: str, source: object) -> Self:
        values = json.loads(text)
        require_format(values["format"], source)
        return cls.model_validate(values)


def require_format(found: int | str, source: object) -> None:
    """Refuse what a later gradcov wrote."""
    if int(found) > Stored.CURRENT:
        raise UserError(
            f"{source} is in format {found}, and this gradcov reads up to "
            f"{Stored.CURRENT}.\nUpgrade gradcov."
        )


@dataclass(frozen=True)
class StoredRun:
    """The run of one setting and seed."""

    id: str
    version: str
    seed: int
    status: str
    params: dict[str, str]
    metrics: dict[str, float]  # at the last epoch that was evaluated
    notes: list[str]
    artifact_uri: str
    tags: dict[str, str] = field(default_factory=dict)
    experiment_id: str = ""
    last_epochs: dict[str, int] = field(default_factory=dict)  # of every metric

    @classmethod
    def of(cls, run: "Run") -> Self:
        tags = run.data.tags
        require_format(tags[names.FORMAT_TAG], f"Run {run.info.run_id}")
        notes = tags.get(names.NOTES_TAG, "").splitlines()
        if tags.get(names.REFUSED_TAG):
            notes.append(
                f"The store lacks {tags[names.REFUSED_TAG]}, which it refused. "
                "The job's folder holds the only copy."
            )
        last_points = run.data.to_proto().metrics  # only these have their steps
        last_epochs = {point.key: point.step for point in last_points}
        # A metric that the last evaluation did not give has no final value.
        end = last_epochs.get(ALWAYS_EVALUATED, 0)
        metrics = {point.key: point.value for point in last_points if point.step >= end}
        return cls(
            id=run.info.run_id,
            version=tags[names.VERSION_TAG],
            seed=int(tags[names.SEED_TAG]),
            status=run.info.status,
            params=run.data.params,
            metrics=metrics,
            notes=notes,
            artifact_uri=run.info.artifact_uri,
            tags=tags,
            experiment_id=run.info.experiment_id,
            last_epochs=last_epochs,
        )

    @property
    def key(self) -> RunKey:
        return self.version, self.seed

    @property
    def file_sizes(self) -> dict[str, int | None]:
        """The files that it has when finished. Format 1 did not note their sizes."""
        if names.FILES_TAG in self.tags:
            return json.loads(self.tags[names.FILES_TAG])
        return {"weights.pt": None, "estimate.pt": None}

    def agrees_with(self, metrics: dict[str, float]) -> bool:
        """Whether it ends on these values, but for rounding."""
        for metric, value in metrics.items():
            if not math.isfinite(value):  # MLflow does not store it as it is
                continue
            stored = self.metrics.get(storable_key(metric), math.nan)
            if not math.isclose(stored, value, rel_tol=_ROUNDING, abs_tol=1e-12):
                return False
        return True


@dataclass(frozen=True)
class Summary:
    """The run that holds a sweep's table, its figures and its list of runs."""

    id: str
    label: str  # the same for sweeps of the same name and runs
    name: str
    ended: int  # when it was last reported, in Unix milliseconds
    artifact_uri: str
    tags: dict[str, str]
    experiment_id: str
    # As of that report. A summary that 0.2.0 or 0.1.0 wrote last has neither.
    finished: int | None
    bytes: int | None  # of those runs' files

    @classmethod
    def of(cls, run: "Run") -> Self:
        tags = run.data.tags
        finished = tags.get(names.FINISHED_TAG)
        size = tags.get(names.BYTES_TAG)
        return cls(
            id=run.info.run_id,
            label=tags[names.SUMMARY_TAG],
            name=tags[names.SWEEP_TAG],
            ended=run.info.end_time or 0,
            artifact_uri=run.info.artifact_uri,
            tags=tags,
            experiment_id=run.info.experiment_id,
            finished=int(finished) if finished else None,
            bytes=int(size) if size else None,
        )


def origin_tags() -> dict[str, str]:
    """For every run. MLflow's own fill the UI's User and Source columns."""
    try:
        user = getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        user = "unknown"
    return {
        names.FORMAT_TAG: str(Stored.CURRENT),
        "mlflow.user": user,
        "mlflow.source.name": "gradcov",
        "mlflow.source.type": "LOCAL",
    }


def params_of(config: dict[str, Any]) -> dict[str, str]:
    """The params of a run with this nested config."""
    return {
        storable_key(key): str(value)[:_LONGEST_PARAM]
        for key, value in flattened(config).items()
    }


def storable_tags(tags: Mapping[str, str]) -> dict[str, str]:
    return {storable_key(key): str(value)[:_LONGEST_TAG] for key, value in tags.items()}


def storable_key(key: str) -> str:
    """One key that MLflow refuses would cost its whole batch."""
    key = re.sub(r"[^\w.\- /]", "_", key)[:LONGEST_NAME]
    if posixpath.normpath(key) != key or key == "." or key.startswith(("/", "..")):
        return re.sub(r"^\.|/", "_", key)  # as a path, it would name another place
    return key


def newest_finished(newest_first: Sequence[StoredRun]) -> dict[RunKey, StoredRun]:
    """For each version and seed that has a finished run."""
    return {run.key: run for run in reversed(newest_first) if run.status == "FINISHED"}
