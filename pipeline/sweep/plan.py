"""Check every cell of a request, and say which runs it asks for.

Checking takes torch, which is slow to import. On generated data and with built-in parts
the answer follows from the settings and gradcov's code alone. So it is remembered in
outputs/, and a sweep that is finished already answers three seconds sooner.
"""

import json
import sys
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from pipeline.config.keys import caption
from pipeline.config.request import Cell, Request
from pipeline.config.settings import Settings
from pipeline.report.manifest import Entry, Manifest
from pipeline.runtime.console import warn
from pipeline.runtime.errors import DoesNotApply, UserError
from pipeline.sweep.files import OUTPUTS, digest, read_text, write_text
from pipeline.sweep.folder import IMPORT_PATHS_TAG, Spec
from pipeline.sweep.launchers.base import Launcher
from pipeline.sweep.sweep import Sweep
from pipeline.sweep.version import identify, own_code, package
from pipeline.tracking.names import COMMAND_TAG, DESCRIPTION_TAG
from pipeline.tracking.records import RunKey
from pipeline.tracking.secrets import redacted

REMEMBERED = OUTPUTS / "planning.json"
MOST_REMEMBERED = 2000
IN_MAIN = (
    "{} is defined in the running script or notebook, where gradcov cannot see an "
    "edit, so its runs are computed each time. To reuse them, move it to a module."
)


def planned_sweeps(
    requests: list[Request], launcher: Launcher, remember: bool = True
) -> list[Sweep]:
    """Raises a UserError for a setting that cannot run."""
    package.require_unedited_package()
    remembered = _read_remembered()
    checked: dict[str, Spec] = {}
    named_files: dict[str, dict[str, Path]] = {}
    sweeps = []
    for request in requests:
        specs = []
        cells = []
        left_out = []
        for cell in request.cells:
            key = digest(cell.settings.model_dump_json(exclude_unset=True))
            if key in remembered:  # it may well be finished, and so need no launcher
                spec = _for_cell(Spec.model_validate(remembered[key]), cell, request)
            else:
                try:
                    if key not in checked:
                        checked[key] = _checked(cell.settings, named_files)
                except DoesNotApply as error:
                    left_out.append(str(error))
                    continue
                spec = _for_cell(checked[key], cell, request)
                launcher.check(spec)
            specs.append(spec)
            cells.append(cell)
        if not cells:
            raise UserError(left_out[0])
        for reason in dict.fromkeys(left_out):
            warn(f"Left out of the grid: {reason.splitlines()[0]}")
        sweeps.append(_planned(replace(request, cells=cells), specs))
    if checked and remember:
        _remember(remembered, checked)
    return sweeps


def _planned(request: Request, specs: list[Spec]) -> Sweep:
    """`specs` has one for each cell."""
    entries = [
        Entry(
            part=cell.part, choices=cell.choices, version=one.version, seeds=one.seeds
        )
        for cell, one in zip(request.cells, specs, strict=True)
    ]
    layout = request.experiment.model_dump(exclude={"grid", "parts"})
    manifest = Manifest(**layout, entries=entries)

    distinct = []
    taken: set[RunKey] = set()
    for spec in specs:
        new_seeds = spec.seeds_among(spec.runs - taken)
        if new_seeds:
            distinct.append(spec.with_seeds(new_seeds))
            taken |= spec.runs

    targets = own_code.own_targets([spec.settings.plain() for spec in specs])
    warnings = _unread_key_warnings(request.cells, specs)
    warnings += map(IN_MAIN.format, filter(own_code.is_in_main, sorted(set(targets))))
    force = any(cell.execution.force for cell in request.cells)
    accept_old_code = any(cell.execution.accept_old_code for cell in request.cells)
    if force and accept_old_code:
        warnings.append("force=true computes every run again, despite accept_old_code.")
    return Sweep(
        manifest=manifest,
        command=redacted(request.command),
        specs=distinct,
        warnings=warnings,
        force=force,
        accept_old_code=accept_old_code and not force,
    )


def _checked(settings: Settings, named_files: dict[str, dict[str, Path]]) -> Spec:
    """The setting with its defaults and its version, but with nothing of a command.

    `named_files` gathers the files that each config of the user's takes as input.
    """
    from pipeline.data.build import build_dataset
    from pipeline.sweep import checks

    parts = [{group: config} for group, config in settings.plain().items()]
    own = {digest(part): part for part in parts if own_code.own_targets(part)}
    unseen = {key: part for key, part in own.items() if key not in named_files}
    before = {
        path: own_code.stamps_of(path)
        for part in unseen.values()
        for path in own_code.named_paths(part).values()
    }
    settings = checks.checked(settings)
    # The checks have tried the user's code. What that writes, as a log, is no input.
    for key, part in unseen.items():
        named_files[key] = {
            name: path
            for name, path in own_code.named_paths(part).items()
            if own_code.stamps_of(path) == before.get(path)
        }

    named = {name: path for key in own for name, path in named_files[key].items()}
    data = build_dataset(settings.dataset).fingerprint
    version, tags, ingredients = identify(settings, data, named)
    return Spec(
        settings=settings,
        version=version,
        tags=tags,
        ingredients=ingredients,
        **checks.description(settings),
    )


def _for_cell(spec: Spec, cell: Cell, request: Request) -> Spec:
    command_tags = dict(cell.execution.tags)
    if cell.execution.note is not None:
        command_tags[DESCRIPTION_TAG] = cell.execution.note
    if cell.command:
        command_tags[COMMAND_TAG] = cell.command
    command_tags[IMPORT_PATHS_TAG] = json.dumps(_users_folders(spec))
    of_the_command = {
        "seeds": list(dict.fromkeys(cell.execution.seed)),
        "device": cell.execution.device,
        "checkpoint_seconds": cell.execution.checkpoint_seconds,
        "import_paths": [str(Path(entry).absolute()) for entry in sys.path],
        "experiment": request.experiment.name,
        "name": _name(cell),
        "tags": command_tags | spec.tags,
        "command_tags": list(command_tags),
    }
    return spec.model_copy(update=of_the_command)


def _users_folders(spec: Spec) -> list[str]:
    """The entries of `sys.path` that the setting's own modules lie under."""
    modules = spec.ingredients.modules if spec.ingredients else {}
    paths = [Path(module) for module in modules if own_code.is_users(module)]
    if not paths:
        return []
    folders = dict.fromkeys(Path(entry).resolve() for entry in sys.path)
    return [
        str(folder)
        for folder in folders
        if any(path.is_relative_to(folder) for path in paths)
    ]


def _name(cell: Cell) -> tuple[str, str]:
    """The words for what is swept, and for the rest. The UI shows a name's start."""
    dataset = cell.settings.dataset
    labels = cell.choices | {
        "dataset": dataset["name"],
        "model": cell.settings.model["name"],
        "dataset.path": Path(str(dataset.get("path"))).name,
    }
    swept: list[str] = []
    rest: list[str] = []
    for key, is_swept in ({"dataset": False, "model": False} | cell.named).items():
        words = swept if is_swept else rest
        words.append(caption(key, labels[key]))
    if cell.part:
        rest.append(f"({cell.part})")
    return " ".join(swept), " ".join(rest)


def _unread_key_warnings(cells: list[Cell], specs: list[Spec]) -> list[str]:
    """One for each typed or swept key that changes nothing, or gives identical rows."""
    pairs = list(zip(cells, specs, strict=True))
    read = {key for cell, spec in pairs for key in cell.named.keys() - spec.unread_keys}
    warnings = {}
    for cell, spec in pairs:
        for key in sorted(cell.named.keys() & spec.unread_keys):
            reason = spec.unread_keys[key]
            if cell.named[key]:  # it is swept
                rows = "some of its rows" if key in read else "its rows"
                warnings[key] = (
                    f"{key} is swept, but {rows} will be identical: {reason}."
                )
            elif key not in read:
                warnings[key] = f"{key} changes nothing here: {reason}."
    return list(warnings.values())


def _read_remembered() -> dict[str, Any]:
    """Nothing, if any byte of gradcov's code has changed since it was written."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        return json.loads(read_text(REMEMBERED))[package.package_text()]
    return {}


def _remember(remembered: dict[str, Any], checked: dict[str, Spec]) -> None:
    """For later commands. They can do without, so a failure is passed over."""
    for key, spec in checked.items():
        settings = spec.settings.plain()
        is_generated = settings["dataset"]["_target_"].startswith(
            "pipeline.data.generated."
        )
        if is_generated and not own_code.own_targets(settings):
            remembered[key] = spec.model_dump(exclude_unset=True)
    latest = dict(list(remembered.items())[-MOST_REMEMBERED:])
    with suppress(OSError):
        write_text(REMEMBERED, json.dumps({package.package_text(): latest}))
