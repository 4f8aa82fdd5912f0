"""Which of a sweep's runs need not be computed, because they are finished already."""

import inspect
import re
from collections.abc import Callable, Mapping
from typing import Any

from pydantic import BaseModel

from pipeline.config.components import locate
from pipeline.config.settings import Settings
from pipeline.sweep.collect import whole_runs
from pipeline.sweep.files import digest
from pipeline.sweep.folder import Spec, readable_folders
from pipeline.sweep.sweep import Sweep
from pipeline.sweep.version import CODE_TAG, NAMED_FILES_TAG
from pipeline.tracking.names import COMMAND_TAG, DATA_TAG
from pipeline.tracking.records import RunKey, StoredRun, params_of
from pipeline.tracking.store import Store

# For a wanted run, the version and the code's hash of the run that can stand in for it.
StandIns = dict[RunKey, tuple[str, str]]


def kept_and_replaced(
    sweep: Sweep, runs: list[StoredRun]
) -> tuple[list[StoredRun], list[StoredRun]]:
    """The sweep's stored `runs` that stay, and those that force=true computes again.

    That may be the force of an earlier command that was cut short. A run is superseded
    only when its replacement has finished.
    """
    ids = {run.id for run in runs if sweep.force and run.status != "RUNNING"}
    for folder, spec in readable_folders() if runs else ():
        if spec.replaces and folder.has_work_left():
            ids.update(spec.replaces)
    kept = [run for run in runs if run.id not in ids]
    return kept, [run for run in runs if run.id in ids]


def finished_in_folders(unstored_only: bool = False) -> set[RunKey]:
    """What the jobs' own folders know, whatever the store has."""
    finished = set()
    for folder, _ in readable_folders():
        if not unstored_only or folder.unstored_mark():
            finished |= folder.finished_runs()
    return finished


def tag_reused_runs(sweep: Sweep, store: Store, runs: list[StoredRun]) -> None:
    """Give the sweep's `runs` that exist already this command's tags and note."""
    by_key = {run.key: run for run in reversed(runs)}
    for spec in sweep.specs:
        for key in spec.runs & by_key.keys():
            run = by_key[key]
            tags = {name: spec.tags[name] for name in spec.command_tags}
            tags.pop(COMMAND_TAG, None)  # the one that made it repeats it best
            if spec.has_users_tags or not store.read_only:
                store.set_tags([run], tags)


# Runs that differ from the wanted ones only in the code that computed them.


def finished_by_other_code(
    store: Store, sweep: Sweep, missing: set[RunKey]
) -> dict[RunKey, StoredRun]:
    """For each missing run that has one, the newest such run."""
    wanted = _Likeness([spec for spec in sweep.specs if spec.runs & missing])
    found: dict[RunKey, StoredRun] = {}
    # Or each trial of a search would read the runs of all the earlier ones.
    same_code = sorted({(CODE_TAG, spec.tags[CODE_TAG]) for spec in sweep.specs})
    for run in store.finished_on_data(wanted.fingerprints, unless=same_code[:10]):
        for version in wanted.versions_like(run.params, run.tags):
            if (version, run.seed) in missing:
                found.setdefault((version, run.seed), run)
    return found


def accepting_old_code(sweep: Sweep, store: Store, mend: bool = True) -> Sweep:
    """The sweep, with other code's runs in the place of those that it is missing.

    They are finished runs, or interrupted ones that can carry on from a checkpoint.
    `mend` is that of `whole_runs`.
    """
    wanted = sweep.manifest.runs
    missing = wanted - whole_runs(store, store.runs_among(wanted), mend)
    candidates = finished_by_other_code(store, sweep, missing)
    whole = whole_runs(store, list(candidates.values()), mend)
    stand_ins = {
        key: (run.version, run.tags.get(CODE_TAG, ""))
        for key, run in candidates.items()
        if run.key in whole
    }
    stand_ins |= _interrupted(sweep.specs, missing, stand_ins)

    entries = []
    for entry in sweep.manifest.entries:
        for old, seeds in _by_stand_in(entry.version, entry.seeds, stand_ins).items():
            changes = {"version": old[0], "old_code": True} if old else {}
            entries.append(entry.model_copy(update=changes | {"seeds": seeds}))
    specs = []
    for spec in sweep.specs:
        for old, seeds in _by_stand_in(spec.version, spec.seeds, stand_ins).items():
            part = spec.with_seeds(seeds)
            if old:
                part = part.model_copy(update={"version": old[0]})
                part = part.with_tags({CODE_TAG: old[1]})
            specs.append(part)
    manifest = sweep.manifest.model_copy(update={"entries": entries})
    return sweep.model_copy(update={"manifest": manifest, "specs": specs})


def _interrupted(
    specs: list[Spec], missing: set[RunKey], finished: StandIns
) -> StandIns:
    wanted = _Likeness([spec for spec in specs if spec.runs & missing])
    found: StandIns = {}
    for folder, held in readable_folders():
        if not folder.checkpoint.exists():
            continue
        old = (held.version, held.tags.get(CODE_TAG, ""))
        params = params_of(held.settings.plain())
        for version in wanted.versions_like(params, held.tags):
            runs = {(version, seed) for seed in held.seeds}
            # A checkpoint is resumed with all its seeds, so none may be spoken for.
            spoken_for = finished | found
            is_free = all(spoken_for.get(run, old) == old for run in runs)
            if runs <= missing and is_free:
                found |= dict.fromkeys(runs, old)
    return found


def _by_stand_in(
    version: str, seeds: list[int], stand_ins: StandIns
) -> dict[tuple[str, str] | None, list[int]]:
    """The seeds that have none are under None."""
    parts: dict[tuple[str, str] | None, list[int]] = {}
    for seed in seeds:
        parts.setdefault(stand_ins.get((version, seed)), []).append(seed)
    return parts


class _Likeness:
    """Finds the wanted versions that have a run's params, data and named files.

    A key at its default is as good as none, so a key that gradcov gains hides no run.
    """

    def __init__(self, specs: list[Spec]) -> None:
        from pipeline.data.build import build_dataset

        self.fingerprints: set[str] = set()
        self._defaults: dict[tuple[object, ...], dict[str, str]] = {}
        self._specs: dict[str, list[Spec]] = {}
        for spec in {spec.version: spec for spec in specs}.values():
            params = params_of(spec.settings.plain())
            self._defaults[_targets_in(params)] = _default_params(spec.settings)
            now = spec.tags[DATA_TAG]
            dataset = build_dataset(spec.settings.dataset)
            for data in {now, getattr(dataset, "former_fingerprint", now)}:
                self.fingerprints.add(data)
                self._specs.setdefault(self._key(params, data), []).append(spec)

    def versions_like(
        self, params: Mapping[str, str], tags: Mapping[str, str]
    ) -> list[str]:
        return [
            spec.version
            for spec in self._specs.get(self._key(params, tags.get(DATA_TAG)), [])
            if tags.get(CODE_TAG) != spec.tags[CODE_TAG] and _has_same_files(spec, tags)
        ]

    def _key(self, params: Mapping[str, str], data: str | None) -> str:
        ignored = {"seed", "device"}
        if params.get("dataset._target_", "").startswith("pipeline."):
            ignored.add("dataset.path")  # the file counts by its content
        defaults = self._defaults.get(_targets_in(params), {})
        compared = {
            key: _without_point_zero(value)
            for key, value in params.items()
            if key not in ignored
            and _without_point_zero(value) != defaults.get(key, "None")
        }
        return digest([compared, data])


def _targets_in(params: Mapping[str, str]) -> tuple[object, ...]:
    return params.get("dataset._target_"), params.get("model._target_")


def _default_params(settings: Settings) -> dict[str, str]:
    """The default of each key that has one, as a param would hold it."""
    defaults = _defaults_in(settings)
    for group in ("dataset", "model"):
        config = getattr(settings, group)
        if config["_target_"].startswith("pipeline."):  # a user's may have been others
            defaults[group] = _default_arguments(locate(config, group))
    return {key: _without_point_zero(text) for key, text in params_of(defaults).items()}


def _default_arguments(target: Callable[..., Any]) -> dict[str, Any]:
    defaults = {}
    for name, argument in inspect.signature(target).parameters.items():
        default = argument.default
        if type(default) is tuple:  # a config holds it as a list
            default = list(default)
        if default is not argument.empty:
            defaults[name] = default
    return defaults


def _defaults_in(section: BaseModel) -> dict[str, Any]:
    defaults = {}
    for name, field in type(section).model_fields.items():
        value = getattr(section, name)
        if isinstance(value, BaseModel):
            defaults[name] = _defaults_in(value)
        elif not field.is_required():
            defaults[name] = field.get_default(call_default_factory=True)
    return defaults


def _without_point_zero(param: str) -> str:
    """2000.0 is 2000, and [4.0] is [4]."""
    is_numbers = re.fullmatch(r"[-+\d.e\[\], ]+", param)
    return re.sub(r"\.0(?![\d.])", "", param) if is_numbers else param


def _has_same_files(spec: Spec, tags: Mapping[str, str]) -> bool:
    """0.1.0 did not hash the files that keys name, and 0.2.0 did so without keys."""
    if NAMED_FILES_TAG not in tags:
        return True
    contents = spec.ingredients.named_files.values() if spec.ingredients else ()
    as_in_0_2_0 = digest(sorted(contents))
    return tags[NAMED_FILES_TAG] in (spec.tags.get(NAMED_FILES_TAG), as_in_0_2_0)
