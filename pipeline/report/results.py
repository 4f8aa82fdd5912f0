"""A sweep's finished runs, grouped by setting."""

import io
import math
import zipfile
import zlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from pipeline.report.manifest import Entry, Manifest
from pipeline.runtime.errors import UserError
from pipeline.tracking.records import Curves, RunKey, StoredRun, newest_finished
from pipeline.tracking.store import Store

Array = NDArray[np.float64]

# What reading a file raises when it is gone, cut short or overwritten.
DAMAGE = (
    UserError,
    OSError,
    ValueError,
    KeyError,
    EOFError,
    zipfile.BadZipFile,
    zlib.error,
)
# The values of these keys name data, even where they look like numbers.
DATA_KEYS = ("dataset", "dataset.path", "dataset.sheet", "dataset.target")
INFINITE = 1e308  # MLflow stores infinity as the largest number
AS_TYPED = {"True": "true", "False": "false", "None": "null"}


@dataclass(eq=False)
class Result:
    """The finished runs of one setting: a row of the table."""

    store: Store
    part: str
    choices: dict[str, str]  # the overrides that make the setting, as they were typed
    runs: list[StoredRun]  # one for each seed
    old_code_runs: int = 0  # how many of them another version of the code finished
    # Each seed that was asked for and has no finished run, with what became of it.
    lacking: dict[int, str] = field(default_factory=dict)
    unreadable: list[str] = field(default_factory=list)  # a sentence for each bad file

    @property
    def params(self) -> dict[str, str]:
        """The whole setting as it was stored, with what follows from the choices."""
        return self.runs[0].params if self.runs else {}

    @property
    def seeds_asked(self) -> int:
        return len(self.runs) + len(self.lacking)

    @cached_property
    def metrics(self) -> list[str]:
        """Those that any of the runs logged."""
        return sorted({metric for run in self.runs for metric in run.metrics})

    def value(self, key: str) -> str:
        """As typed, or else as stored. Empty where the key does not apply."""
        if key == "part":
            return self.part
        return self.choices.get(key) or self.stored(key)

    def stored(self, key: str) -> str:
        """A group, such as `noise`, has the value of its name."""
        return self.params.get(key) or self.params.get(f"{key}.name", "")

    def label(self, key: str) -> str:
        """The value as one would type it: `4` for a stored 4.0, `null` for None."""
        if key == "part" or key in self.choices:
            return self.value(key)
        return self.stored_label(key)

    def stored_label(self, key: str) -> str:
        value = self.stored(key)
        number = self.number(key)
        if number is not None and "." in value:
            return f"{number:g}"
        return AS_TYPED.get(value, value)

    def number(self, key: str) -> float | None:
        """A key's value or a metric's mean. None where that is no finite number."""
        if key in DATA_KEYS:
            return None
        if self.has(key):
            number = float(self.final(key).mean())
        else:
            try:
                number = float(self.params[key])
            except (KeyError, ValueError):
                return None
        return number if math.isfinite(number) else None

    def matches(self, labels: dict[str, str]) -> bool:
        return all(self.label(key) == label for key, label in labels.items())

    def has(self, metric: str) -> bool:
        """Whether any of the runs logged it."""
        return metric in self.metrics

    def final(self, metric: str) -> Array:
        """The last values, (seeds,), of only those runs that logged the metric."""
        logged = [run.metrics[metric] for run in self.runs if metric in run.metrics]
        values = np.array(logged, dtype=float)
        is_infinite = np.abs(values) > INFINITE
        return np.where(is_infinite, np.copysign(np.inf, values), values)

    def curve(self, metric: str) -> dict[int, Array]:
        """The values, (seeds,), at each epoch, of the runs that logged one there.

        A run that stopped early keeps its last value.
        """
        logged = [curves for curves in self._curves if metric in curves]
        if not logged:
            return {}
        # A run was evaluated wherever it has r, even if this metric is absent there.
        evaluated = [sorted({*run[metric], *run.get("error/r", ())}) for run in logged]
        first = max(epochs[0] for epochs in evaluated)
        values: dict[int, list[float]] = {}
        every_epoch = sorted(set().union(*evaluated))
        for run, epochs in zip(logged, evaluated, strict=True):
            latest = np.searchsorted(epochs, every_epoch, side="right") - 1
            for epoch, index in zip(every_epoch, latest, strict=True):
                if epoch >= first and epochs[index] in run[metric]:
                    values.setdefault(epoch, []).append(run[metric][epochs[index]])
        return {epoch: np.array(values[epoch]) for epoch in sorted(values)}

    @cached_property
    def matrices(self) -> tuple[StoredRun, dict[str, Array]] | None:
        """The first run whose matrices can be read, and those, if any are stored."""
        if self.value("evaluation.matrices").lower() != "true":
            return None
        for run in self.runs:
            try:
                stored = self.store.artifact(run.id, run.artifact_uri, "matrices.npz")
                return run, dict(np.load(io.BytesIO(stored)))
            except DAMAGE as error:
                cause = str(error).partition("\n")[0].rstrip(".")
                self.unreadable.append(
                    f"matrices.npz of run {run.id} cannot be read: {cause}. Figures "
                    "that need it leave this run out. To compute it again, delete the "
                    "run in the UI and repeat the sweep."
                )
        return None

    @cached_property
    def _curves(self) -> list[Curves]:
        return [self.store.curves(run) for run in self.runs]


def side_by_side(manifests: list[Manifest]) -> Manifest:
    """Several sweeps as one, with the key `sweep` and the layout of the first."""
    names = [manifest.name for manifest in manifests]
    if len(set(names)) < len(names):
        names = [manifest.label for manifest in manifests]
    entries = [
        entry.model_copy(update={"choices": {"sweep": name, **entry.choices}})
        for name, manifest in zip(names, manifests, strict=True)
        for entry in manifest.entries
    ]
    columns = [column for manifest in manifests for column in manifest.columns]
    figures = manifests[0].figures
    if any(manifest.figures != figures for manifest in manifests):
        figures = {}  # they may name parts that only one sweep has
    name = "+".join(names)[:200]
    changes = {"name": name, "entries": entries, "columns": columns, "figures": figures}
    return manifests[0].model_copy(update=changes | {"has_short_label": False})


def load_results(
    store: Store, manifest: Manifest, runs: Sequence[StoredRun] = ()
) -> tuple[list[Result], set[RunKey]]:
    """Each setting, even one without runs, and each missing run's version and seed."""
    runs = runs or store.runs_among(manifest.runs)  # the newest first
    finished = newest_finished(runs)
    missing = manifest.runs - finished.keys()
    latest_tries = {run.key: run for run in reversed(runs)}

    by_setting: dict[tuple[object, ...], list[Entry]] = {}
    for entry in manifest.entries:
        by_setting.setdefault(entry.setting, []).append(entry)
    results = [
        _result(store, entries, finished, latest_tries)
        for entries in by_setting.values()
    ]
    return results, missing


def _result(
    store: Store,
    entries: list[Entry],
    finished: dict[RunKey, StoredRun],
    latest_tries: dict[RunKey, StoredRun],
) -> Result:
    """A seed counts once. Where merged sweeps both have it, the later one wins."""
    by_seed = {}
    fates = {}
    for entry in entries:
        for seed in entry.seeds:
            if (entry.version, seed) in finished:
                by_seed[seed] = finished[entry.version, seed]
            else:
                fates[seed] = _fate(latest_tries.get((entry.version, seed)))
    runs = list(by_seed.values())
    is_old = {entry.version: entry.old_code for entry in entries}
    old_code_runs = sum(is_old[run.version] for run in runs)
    lacking = {seed: fate for seed, fate in fates.items() if seed not in by_seed}
    first = entries[0]
    return Result(store, first.part, first.choices, runs, old_code_runs, lacking)


def _fate(run: StoredRun | None) -> str:
    if run is None or run.status != "FAILED":
        return "Unfinished or deleted"
    if any(note.startswith("Diverged") for note in run.notes):
        return "Diverged"
    return "Failed"


def swept_keys(results: Sequence[Result]) -> list[str]:
    """The keys that were given different values.

    What merely follows from them, as k does from batch_size, is not among them.
    """
    keys = dict.fromkeys(key for result in results for key in result.choices)
    return [
        key for key in keys if len({result.choices.get(key) for result in results}) > 1
    ]


def derived_keys(results: Sequence[Result]) -> list[str]:
    """The other keys in which the results differ, as k does when batch_size is swept.

    That only some options of a group have a key is no difference: the group says it.
    """
    swept = swept_keys(results)
    stored = sorted({key for result in results for key in result.params} - {"seed"})
    derived = []
    for key in stored:
        name = key.removesuffix(".name")
        if name in swept or key in swept:
            continue
        group = key.partition(".")[0]
        pairs = {(result.stored(group), result.params.get(key)) for result in results}
        options = {option for option, _ in pairs}
        values = {value for _, value in pairs if value is not None}
        differs_in_one_option = len(pairs) > len(options)
        if differs_in_one_option or (len(values) > 1 and "_target_" not in key):
            derived.append(name)
    return derived


def telling_keys(
    candidates: Iterable[str], results: list[Result], given: Sequence[str] = ()
) -> list[str]:
    """The candidates that tell results apart which `given` and earlier ones do not."""
    keys: list[str] = []
    groups = len(grouped(results, given))
    for key in dict.fromkeys(candidates):
        groups_with_key = len(grouped(results, [*given, *keys, key]))
        if groups_with_key > groups:
            keys.append(key)
            groups = groups_with_key
    return keys


def without_idle_keys(
    results: list[Result],
    candidates: list[str],
    are_alike: Callable[[list[Result]], bool],
) -> tuple[list[Result], list[str]]:
    """Keep one of the results that differ only in keys which change nothing.

    The test error, for one, is the same for every noise that is merely observed.
    """
    keys = swept_keys(results)
    idle_keys: list[str] = []
    # Twice, since a key may apply only for some values of another.
    for key in [*candidates, *candidates]:
        rest = [other for other in keys if other != key and other not in idle_keys]
        groups = list(grouped(results, ["part", *rest]).values())
        is_compared = len(groups) < len(results)
        if is_compared and all(map(are_alike, groups)):
            idle_keys.append(key)
            results = [group[0] for group in groups]
    return results, idle_keys


def is_numeric(key: str, results: list[Result]) -> bool:
    """Whether the key is a number wherever it applies."""
    applies_to = [result for result in results if result.value(key)]
    return all(result.number(key) is not None for result in applies_to)


def labels_of(key: str, results: Iterable[Result]) -> list[str]:
    """The key's different values, in the sweep's order."""
    labels = dict.fromkeys(result.label(key) for result in results)
    return [label for label in labels if label]


def grouped(
    results: Iterable[Result], keys: Sequence[str]
) -> dict[tuple[str, ...], list[Result]]:
    """The results by their labels for `keys`."""
    groups: dict[tuple[str, ...], list[Result]] = {}
    for result in results:
        labels = tuple(result.label(key) for key in keys)
        groups.setdefault(labels, []).append(result)
    return groups


def grids(results: list[Result]) -> dict[str, list[Result]]:
    """The results by part. Parts that sweep the same keys are one grid, named ""."""
    parts = grouped(results, ["part"])
    if len({frozenset(swept_keys(in_part)) for in_part in parts.values()}) == 1:
        return {"": results}
    return {part: in_part for (part,), in_part in parts.items()}


def deviation(values: Array) -> float:
    """The sample standard deviation over seeds, or 0 for one seed."""
    with np.errstate(invalid="ignore", over="ignore"):  # a value may be infinite
        return float(values.std(ddof=1)) if len(values) > 1 else 0.0
