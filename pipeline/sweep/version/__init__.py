"""What makes two runs the same: their version and their seed.

A version is a hash of
- the resolved settings,
- the content of the data,
- gradcov's code that computes (package.py),
- the user's own code, and the files that its settings name (own_code.py).

Code counts by its meaning, so a new comment costs no run. importing.py sees to it that
the user's code that runs is the code that was hashed.
"""

import uuid
from pathlib import Path
from typing import Any

from pydantic import ConfigDict, Field

from pipeline.config.settings import Section, Settings
from pipeline.runtime.errors import UserError
from pipeline.sweep.files import digest
from pipeline.sweep.version import own_code, package
from pipeline.sweep.version.package import meaning_of
from pipeline.tracking.names import DATA_TAG

CODE_TAG = "gradcov.code"
NAMED_FILES_TAG = "gradcov.named_files"


class Ingredients(Section):
    """The hashes of all that a run depends on, beside its settings and its seed."""

    model_config = ConfigDict(extra="ignore")  # what other releases have noted

    data: str
    package_code: str
    modules: dict[str, str] = Field(default_factory=dict)  # the user's, by their paths
    named_files: dict[str, str] = Field(default_factory=dict)


def identify(
    settings: Settings, data: str, named: dict[str, Path]
) -> tuple[str, dict[str, str], Ingredients]:
    """A setting's version, the tags that hold its hashes, and its ingredients.

    `data` is the data's fingerprint, and `named` the files that its keys name. Modules
    count under their names and files under their keys, so that a project can move.
    """
    targets = own_code.own_targets(settings.plain())
    modules = own_code.modules_of(targets)
    meanings = {path: meaning_of(own_code.source_of(path)) for path in modules}
    contents = {key: own_code.content_of(path) for key, path in named.items()}

    code: list[object] = [package.package_code()]
    code += sorted((name, meanings[path]) for path, name in modules.items())
    if any(map(own_code.is_in_main, targets)):
        code.append(uuid.uuid4().hex)  # there is no telling what it depends on
    tags = {DATA_TAG: data, CODE_TAG: digest(code)}
    if contents:
        tags[NAMED_FILES_TAG] = digest(contents)

    values = settings.model_dump()
    is_built_in = not own_code.own_targets(settings.dataset)
    if is_built_in or "dataset.path" in named:  # it counts by its content
        values["dataset"].pop("path", None)
    of_modules = {str(path): meaning for path, meaning in meanings.items()}
    of_files = {str(named[key]): content for key, content in contents.items()}
    ingredients = Ingredients(
        data=data,
        package_code=package.package_code(),
        modules=of_modules,
        named_files=of_files,
    )
    return digest([with_whole_numbers(values), tags]), tags, ingredients


def with_whole_numbers(value: Any) -> Any:
    """2000.0 becomes 2000 at any depth, since the two are one setting."""
    if isinstance(value, dict):
        return {key: with_whole_numbers(part) for key, part in value.items()}
    if isinstance(value, list):
        return [with_whole_numbers(part) for part in value]
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return value


def require_unchanged(ingredients: Ingredients | None, settings: Settings) -> None:
    """For a job, which may start long after it was planned. Format 1 has no record."""
    changed = _first_change(ingredients, settings) if ingredients else "gradcov's code"
    if changed:
        raise UserError(
            f"{changed} differs from what was submitted. Run the sweep again."
        )


def _first_change(ingredients: Ingredients, settings: Settings) -> str | None:
    from pipeline.data.build import build_dataset

    if package.package_code() != ingredients.package_code:
        return "gradcov's code"
    for path, meaning in ingredients.modules.items():
        if not Path(path).is_file() or meaning_of(Path(path).read_bytes()) != meaning:
            return path
    for path, content in ingredients.named_files.items():
        if own_code.content_of(Path(path)) != content:
            return path
    if build_dataset(settings.dataset).fingerprint != ingredients.data:
        return "The data"
    return None
