"""What makes two runs the same: their settings, their data's content, the code that computes them, and the seed."""

import ast
import hashlib
import importlib.util
import json
import sys
import sysconfig
from functools import cache
from pathlib import Path

import pipeline
from pipeline.components import build_dataset, targets
from pipeline.config import Settings

PACKAGE = Path(pipeline.__file__).resolve().parent
COMPUTING = ("curvature/*.py", "data/*.py", "models/*.py", "stages/*.py", "components.py", "job.py", "streams.py")


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:20]


def version_of(settings: Settings) -> str:
    """With a seed, this identifies a run. A file counts by its content, wherever it lies."""
    plain = settings.model_dump()
    plain["dataset"].pop("path", None)
    return digest([plain, build_dataset(settings.dataset).fingerprint, code_of(settings)])


def code_of(settings: Settings) -> str:
    files = {path for pattern in COMPUTING for path in PACKAGE.glob(pattern)}
    for target in targets([settings.dataset, settings.model]):
        if (module := getattr(target, "__module__", "torch")).partition(".")[0] not in ("pipeline", "torch"):
            _add_imported(module, module.partition(".")[0], files)
    return digest(sorted(_meaning(path) for path in files))


def _add_imported(name: str, package: str, files: set[Path]) -> None:
    """A user's module, with those that it imports, short of other installed libraries."""
    module = sys.modules.get(name)
    path = Path(getattr(module, "__file__", None) or "").resolve()
    libraries = [Path(sysconfig.get_path(kind)).resolve() for kind in ("stdlib", "purelib", "platlib")]
    foreign = name.partition(".")[0] != package and any(map(path.is_relative_to, [*libraries, PACKAGE]))
    if module is None or path.suffix != ".py" or path in files or foreign:
        return
    files.add(path)
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            for alias in node.names:
                _add_imported(alias.name, package, files)
        elif isinstance(node, ast.ImportFrom) and (module.__package__ or not node.level):
            source = importlib.util.resolve_name("." * node.level + (node.module or ""), module.__package__)
            for imported in (source, *(f"{source}.{alias.name}" for alias in node.names)):
                _add_imported(imported, package, files)


@cache
def _meaning(path: Path) -> str:
    """A change of comments, docstrings or layout leaves finished runs valid."""
    tree = ast.parse(path.read_bytes())
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef) and ast.get_docstring(node) is not None:
            del node.body[0]
    return digest(ast.unparse(tree))
