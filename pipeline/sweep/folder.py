"""The folder of one setting's runs in a job.

A job writes only to its folders and its checkpoint, so its results outlive the store,
the network and the submitter. Settings that train alike share a job, but each has a
folder of its own.
"""

import json
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, Self

from filelock import FileLock, Timeout
from pydantic import Field

from pipeline.config.settings import Settings
from pipeline.report.manifest import as_file_name
from pipeline.runtime.errors import UserError
from pipeline.runtime.outcome import Outcome
from pipeline.sweep.files import (
    DISK_FULL,
    OUTLAST_A_PROBE,
    OUTPUTS,
    digest,
    is_locked,
    read_text,
    remove_with_partials,
    write_text,
)
from pipeline.sweep.launchers.output import cause_of_death
from pipeline.sweep.version import Ingredients
from pipeline.tracking.names import COMMAND_TAG
from pipeline.tracking.records import RunKey, Stored, require_format
from pipeline.tracking.secrets import redacted

JOBS = OUTPUTS / "jobs"

IMPORT_PATHS_TAG = "gradcov.import_paths"

# What reading a damaged folder can raise.
DAMAGE = (OSError, ValueError, KeyError, TypeError)

CANCELLED = "Cancelled. The sweep's command carries on from the checkpoint."
NEVER_STARTED = "Cancelled, or ended before it could start."
ENDED_FROM_OUTSIDE = (
    "Ended from outside: interrupted, cancelled, or out of memory or time."
)
NOT_IN_THIS_STORE = (
    "It finished, but its run was deleted or is in another store. "
    "Check MLFLOW_TRACKING_URI."
)


class Spec(Stored):
    """All that a job needs to know of one setting, so that it never reads conf/."""

    settings: Settings  # with the defaults filled in that depend on the data
    version: str
    ingredients: Ingredients | None = None  # format 1 has none
    tags: dict[str, str]
    remarks: list[str]  # what the user should hear of the data and the model
    unread_keys: dict[str, str] = Field(default_factory=dict)  # each with the reason
    parameters: int = 1  # the model's, to weigh its work

    # What a command adds.
    seeds: list[int] = Field(default_factory=list)
    device: str = "auto"
    checkpoint_seconds: float = 0
    import_paths: list[str] = Field(default_factory=list)  # its `sys.path`
    experiment: str = ""
    name: tuple[str, str] = ("", "")  # the words for what is swept, and for the rest
    command_tags: list[str] = Field(default_factory=list)  # a reused run gets these
    sweep: str = ""  # the label of the one whose job it is in
    replaces: list[str] = Field(default_factory=list)  # runs' ids, after force=true
    resumes: str = Field(default="", exclude=True)  # the folder that has its checkpoint

    @property
    def has_users_tags(self) -> bool:
        return bool(set(self.command_tags) - {COMMAND_TAG, IMPORT_PATHS_TAG})

    @property
    def title(self) -> str:
        return " ".join(self.name).strip()

    @property
    def runs(self) -> set[RunKey]:
        return {(self.version, seed) for seed in self.seeds}

    def seeds_among(self, runs: set[RunKey]) -> list[int]:
        return [seed for seed in self.seeds if (self.version, seed) in runs]

    def with_tags(self, tags: dict[str, str]) -> Self:
        return self.model_copy(update={"tags": self.tags | tags})

    def with_seeds(self, seeds: list[int]) -> Self:
        return self.model_copy(update={"seeds": seeds})


@dataclass(frozen=True, order=True)
class SettingFolder:
    path: Path

    @classmethod
    def named(cls, name: str) -> Self:
        return cls((JOBS / name).resolve())

    @classmethod
    def of(cls, spec: Spec) -> Self:
        if spec.resumes:  # 0.1.0 named its folders otherwise
            return cls.named(spec.resumes)
        labels = f"{spec.settings.dataset['name']}-{spec.settings.model['name']}"
        runs = digest([spec.version, spec.seeds])[:12]
        return cls.named(f"{as_file_name(labels)}-{runs}")

    @property
    def name(self) -> str:
        return self.path.name

    @property
    def results(self) -> Path:
        """Holds a folder of files for each finished seed."""
        return self.path / "results"

    @property
    def log(self) -> Path:
        return self.path / "job.log"

    # What the submitter writes.

    def prepare(self, spec: Spec, force: bool = False) -> bool:
        """Make it ready to run. Its checkpoint goes, unless `spec` resumes from it.

        Returns False, and changes nothing, if its job is running, or if it holds
        results that the store does not have yet and `force` is not set.
        """
        self.path.mkdir(parents=True, exist_ok=True)
        try:
            with self.lock().acquire(**OUTLAST_A_PROBE):
                has_ended = self.is_readable() and self.ended()
                if has_ended and self.unstored_mark() and not force:
                    return False
                if not spec.resumes:
                    self.drop_checkpoint()
                marks = ("stored", "slurm_id", "disk_full", "cancelled")
                for name in ("progress.json", *marks):
                    (self.path / name).unlink(missing_ok=True)
                self.write_spec(spec)
        except Timeout:
            return False
        return True

    def write_spec(self, spec: Spec) -> None:
        text = spec.model_dump_json(indent=1, exclude_unset=True)
        write_text(self.path / "job.json", text)

    def spec(self) -> Spec:
        return Spec.parse(read_text(self.path / "job.json"), self.path)

    def record_slurm_id(self, slurm_id: str) -> None:
        write_text(self.path / "slurm_id", slurm_id)

    def slurm_id(self) -> str:
        """Empty unless its job was submitted to SLURM."""
        return read_text(self.path / "slurm_id")

    def cancel(self) -> None:
        """Its job sees this on any machine, and stops or does not start."""
        (self.path / "cancelled").touch()

    def is_cancelled(self) -> bool:
        return (self.path / "cancelled").exists()

    def is_untouched(self) -> bool:
        """Whether it waits to be launched."""
        if self.slurm_id() or self.is_cancelled():
            return False
        return self.is_readable() and not self.outcomes()

    # What the job writes.

    def lock(self) -> FileLock:
        """Held while its job runs. The system releases it however the process ends."""
        return FileLock(self.path / "lock")

    def running(self) -> bool:
        return is_locked(self.path / "lock")

    def report(self, outcomes: list[Outcome], epoch: int | None = None) -> None:
        now = time.time_ns() // 10**6
        before = self._progress()
        progress = {
            "format": Stored.CURRENT,
            "started": before.get("started", now),
            "updated": now,
            "epoch": before.get("epoch") if epoch is None else epoch,
            "outcomes": [asdict(outcome) for outcome in outcomes],
        }
        write_text(self.path / "progress.json", json.dumps(progress))

    def fail(self, reason: str) -> None:
        """End the seeds that have not ended. The checkpoint stays, for a retry."""
        outcomes = self.outcomes() or [Outcome(seed) for seed in self.spec().seeds]
        for outcome in outcomes:
            if outcome.status == "running":
                outcome.status = "failed"
                outcome.notes = [redacted(reason)]
        self.report(outcomes)
        self.note(reason)

    def note(self, text: str) -> None:
        with self.log.open("a", encoding="utf-8") as log:
            print(redacted(text), file=log)

    def mark_disk_full(self) -> None:
        """Leave an empty file, for which there is room where there is none for text."""
        with suppress(OSError):
            (self.path / "disk_full").touch()

    def outcomes(self) -> list[Outcome]:
        """As of the last checkpoint. Empty before the job starts."""
        return [Outcome(**outcome) for outcome in self._progress().get("outcomes", ())]

    def epoch(self) -> int:
        """The one that its job has reached, as of the last checkpoint."""
        return self._progress().get("epoch") or 0

    def finished_runs(self) -> set[RunKey]:
        version = self.spec().version
        return {
            (version, one.seed) for one in self.outcomes() if one.status == "finished"
        }

    def causes(self, failed: set[RunKey], known: str | None) -> dict[str, list[int]]:
        """Its seeds among `failed`, by why they failed, unless that is `known`."""
        outcomes = {outcome.seed: outcome for outcome in self.outcomes()}
        seeds: dict[str, list[int]] = {}
        for seed in self.spec().seeds_among(failed):
            seeds.setdefault(known or self._cause(outcomes.get(seed)), []).append(seed)
        return seeds

    def _cause(self, outcome: Outcome | None) -> str:
        if outcome and outcome.status == "failed":
            return outcome.notes[0]
        if (self.path / "disk_full").exists():
            return DISK_FULL
        if outcome and outcome.status == "finished":
            return NOT_IN_THIS_STORE
        if self.is_cancelled():
            return CANCELLED
        cause = ENDED_FROM_OUTSIDE if outcome else NEVER_STARTED
        return cause_of_death(self.log, cause) if self.slurm_id() else cause

    def times(self) -> tuple[int, int]:
        """When the job started and when it last reported, in Unix milliseconds."""
        progress = self._progress()
        return progress["started"], progress["updated"]

    def ended(self) -> bool:
        statuses = {outcome.status for outcome in self.outcomes()}
        return bool(statuses) and "running" not in statuses

    def has_work_left(self) -> bool:
        return self.checkpoint.exists() or not self.ended()

    def is_readable(self) -> bool:
        """False if its files are damaged. Those of a newer format are an error."""
        try:
            self.spec()
            self.outcomes()
        except UserError:
            raise
        except DAMAGE:
            return False
        return True

    def _progress(self) -> dict[str, Any]:
        text = read_text(self.path / "progress.json")
        if not text:
            return {}
        progress = json.loads(text)
        require_format(progress["format"], self.path)
        return progress

    # The checkpoint, which the folders of a job share.

    @property
    def checkpoint(self) -> Path:
        """The file that these runs can be resumed from, if it exists."""
        return checkpoint_for(self._checkpoint_owners())

    def use_checkpoint_of(self, job: "list[SettingFolder]") -> None:
        """From now on, resume from `checkpoint_for(job)`, which has been written."""
        earlier_job = self._checkpoint_owners()
        if earlier_job != job:
            names = [folder.name for folder in job]
            write_text(self.path / "checkpoint.json", json.dumps(names))
            self._let_go_of_checkpoint(earlier_job)

    def drop_checkpoint(self) -> None:
        job = self._checkpoint_owners()
        remove_with_partials(checkpoint_for([self]))
        remove_with_partials(self.path / "checkpoint.json")
        self._let_go_of_checkpoint(job)

    def _checkpoint_owners(self) -> "list[SettingFolder]":
        """The folders of the job that saved its checkpoint."""
        text = read_text(self.path / "checkpoint.json")
        if not text:
            return [self]
        return [SettingFolder(self.path.with_name(name)) for name in json.loads(text)]

    def _let_go_of_checkpoint(self, job: "list[SettingFolder]") -> None:
        """Remove the job's checkpoint, unless another of its folders still uses it."""
        checkpoint = checkpoint_for(job)
        # Folders let go in their order, so the last is the likeliest to use it.
        others = [folder for folder in reversed(job) if folder != self]
        if not any(folder.checkpoint == checkpoint for folder in others):
            remove_with_partials(checkpoint)

    # What collecting writes.

    def unstored_mark(self) -> str | None:
        """A mark of the present progress, unless the store has it for good."""
        progress = read_text(self.path / "progress.json")
        if not progress or digest(progress) == read_text(self.path / "stored"):
            return None
        return digest(progress)

    def note_stored(self, mark: str) -> None:
        """Note that the store has the progress that `mark` stands for."""
        write_text(self.path / "stored", mark)
        if all(outcome.status == "finished" for outcome in self.outcomes()):
            self.drop_checkpoint()  # if its job was killed just before doing so


def job_folders() -> list[SettingFolder]:
    specs = sorted(JOBS.glob("*/job.json"))
    return [SettingFolder.named(path.parent.name) for path in specs]


def readable_folders() -> Iterator[tuple[SettingFolder, Spec]]:
    """Each folder with its spec. One that is damaged must not stop other sweeps."""
    for folder in job_folders():
        if folder.is_readable():
            yield folder, folder.spec()


def checkpoint_for(job: list[SettingFolder]) -> Path:
    """Where the job of these folders saves its state."""
    if len(job) == 1:
        return job[0].path / "checkpoint.pt"
    outputs = job[0].path.parents[1]
    names = [folder.name for folder in job]
    return outputs / "checkpoints" / f"{digest(names)}.pt"
