"""A sweep, from its plan to its report.

Once begun, it is kept in outputs/pending/ until all its runs have finished.
"""

import os
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

from filelock import FileLock
from pydantic import ConfigDict, Field

from pipeline.report.manifest import Manifest, damaged
from pipeline.runtime.console import counted, say, warn
from pipeline.sweep.files import OUTPUTS, REPORTS, is_locked, write_text
from pipeline.sweep.folder import SettingFolder, Spec
from pipeline.tracking.errors import ReadOnly, StoreUnavailable
from pipeline.tracking.names import COMMAND_TAG, SUMMARY_TAG
from pipeline.tracking.records import RunKey, Stored, Summary
from pipeline.tracking.store import Store

PENDING = OUTPUTS / "pending"
RUNS_TAG = "gradcov.runs"  # on a summary: how many its sweep has, finished or not
DAMAGED = "Its folder cannot be read. Delete it, and run the same command."


class Sweep(Stored):
    model_config = ConfigDict(arbitrary_types_allowed=True)

    manifest: Manifest
    command: str = ""

    # What its command asks for, which is not kept. The specs hold each run once.
    specs: list[Spec] = Field(default_factory=list, exclude=True)
    warnings: list[str] = Field(default_factory=list, exclude=True)
    force: bool = Field(default=False, exclude=True)
    accept_old_code: bool = Field(default=False, exclude=True)

    # Once it has begun.
    jobs: list[str] = Field(default_factory=list)  # the folders of its missing runs
    reported: bool = False  # then some runs have failed, and there is nothing to sync

    # For a sweep on a cluster: the hydra.launcher keys, and each job's folders.
    launcher: dict[str, Any] = Field(default_factory=dict)
    to_submit: list[list[str]] = Field(default_factory=list)

    # If all were finished already. Reading them again would take a second.
    stored_runs: list[Any] = Field(default_factory=list, exclude=True)

    # How it ended. After a `store_error` it is not reported yet.
    error: str = Field(default="", exclude=True)  # for the user. Empty if all is well
    store_error: StoreUnavailable | None = Field(default=None, exclude=True)

    @classmethod
    def read(cls, label: str) -> Self:
        path = path_of(label)
        with damaged(path):
            sweep = cls.parse(path.read_text(encoding="utf-8"), path)
        return sweep.model_copy(update={"manifest": sweep.manifest.known_as(label)})

    def save(self) -> None:
        write_text(path_of(self.manifest.label), self.model_dump_json())

    def drop(self) -> None:
        path_of(self.manifest.label).unlink(missing_ok=True)

    @property
    def status(self) -> int:
        """The exit status."""
        if self.store_error:
            return 2
        return 1 if self.error else 0

    @property
    def folders(self) -> list[SettingFolder]:
        return _existing(self.jobs)

    def unsubmitted(self) -> list[list[SettingFolder]]:
        """The jobs that SLURM has not taken, and that nothing else has begun."""
        jobs = []
        for names in self.to_submit:
            job = [folder for folder in _existing(names) if folder.is_untouched()]
            if job:
                jobs.append(job)
        return jobs

    def conclude(self, store: Store) -> Self:
        """Report it, once all its jobs have ended and have been collected."""
        from pipeline.report.publish import publish  # which `gradcov list` can spare

        folder = REPORTS / self.manifest.label
        missing = publish(
            store, self.manifest, folder, reuse_figures=True, runs=self.stored_runs
        )
        unreplaced = self._unreplaced() - missing
        tag_summary(store, self.manifest, self.command)
        if not missing and not unreplaced:
            self.drop()
            return self

        failed = missing | unreplaced
        remedy = "The same command retries only these."
        if unreplaced:
            remedy = "The report has the earlier runs that they were to replace."
        of_all = counted(len(self.manifest.runs), "run")
        lines = [f"{len(failed)} of {of_all} failed. {remedy}"]
        for failure in self.failures(failed, store):
            lines.append(failure_text(failure))
        ended = self.model_copy(update={"reported": True, "error": "\n".join(lines)})
        ended.save()
        return ended

    def failures(self, failed: set[RunKey], store: Store) -> list[dict[str, Any]]:
        """For each setting and cause: `setting`, `seeds`, `cause` and `log`."""
        found = []
        for folder in self.folders:
            set_aside = store.set_aside.get(folder.path)
            if folder.is_readable():
                title = folder.spec().title
                seeds_by_cause = folder.causes(failed, set_aside)
            else:
                title = folder.name
                seeds_by_cause = {set_aside or DAMAGED: []}
            log = os.path.relpath(folder.log) if folder.log.exists() else None
            for cause, seeds in seeds_by_cause.items():
                found.append(
                    {"setting": title, "seeds": seeds, "cause": cause, "log": log}
                )
        return found

    def tell_remarks(self) -> None:
        for remark in dict.fromkeys(one for spec in self.specs for one in spec.remarks):
            say(remark)
        for warning in self.warnings:
            warn(warning)

    def print_error(self) -> None:
        if self.error:
            sys.stdout.flush()  # so that it follows the table
            print(f"\nerror: {self.error}", file=sys.stderr)

    def _unreplaced(self) -> set[RunKey]:
        """The runs that force=true set out to compute again, but did not finish."""
        runs: set[RunKey] = set()
        for folder in filter(SettingFolder.is_readable, self.folders):
            if folder.spec().replaces:
                runs |= folder.spec().runs - folder.finished_runs()
        return runs & self.manifest.runs


def tag_summary(store: Store, manifest: Manifest, command: str = "") -> None:
    """With what `gradcov list` shows, so that it need read nothing but summaries."""
    tags = {RUNS_TAG: str(len(manifest.runs))}
    if command:
        tags[COMMAND_TAG] = command
    with suppress(ReadOnly):
        store.set_tags(
            map(Summary.of, store.search(SUMMARY_TAG, [manifest.label])), tags
        )


def failure_text(failure: dict[str, Any]) -> str:
    log = failure["log"] or "none, since the job never started"
    heading = f"{failure['setting']} seed={failure['seeds']}"
    return f"  {heading}: {failure['cause']}\n    log: {log}"


def pending_labels() -> list[str]:
    """The oldest first."""
    paths = sorted(PENDING.glob("*.json"), key=began)
    return [path.stem for path in paths]


def began(path: Path) -> float:
    try:
        return path.stat().st_mtime
    except FileNotFoundError:  # its sweep has just finished
        return 0.0


def path_of(label: str) -> Path:
    return PENDING / f"{label}.json"


def attendance(label: str) -> FileLock:
    """Held by the one process that runs this sweep, waits for it or reports it."""
    PENDING.mkdir(parents=True, exist_ok=True)
    return FileLock(PENDING / f".{label}.lock")


def is_attended(label: str) -> bool:
    return is_locked(PENDING / f".{label}.lock")


def _existing(names: list[str]) -> list[SettingFolder]:
    folders = [SettingFolder.named(name) for name in names]
    return [folder for folder in folders if folder.path.exists()]
