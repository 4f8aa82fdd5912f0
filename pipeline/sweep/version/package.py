"""The hash of gradcov's own code, and which software made a run.

Every module counts unless it is listed here, so a new one cannot be forgotten.
"""

import ast
import hashlib
import json
import platform
import subprocess
from functools import cache
from importlib import metadata
from pathlib import Path

import pipeline
from pipeline.runtime.errors import UserError
from pipeline.sweep.files import digest

PACKAGE = Path(pipeline.__file__).resolve().parent
LIBRARIES = ("gradcov", "torch", "numpy", "pandas", "hydra-core", "mlflow")
DOCUMENTED = (ast.Module, ast.ClassDef, ast.FunctionDef, ast.AsyncFunctionDef)

# Folders and modules whose code can change no number of a run.
NOT_COMPUTING = (
    # These only ask for runs, keep them and show them.
    "__main__.py",
    "analysis",
    "api",
    "cli",
    "report",
    "sweep",
    "tracking",
    # What these yield is hashed in their place: the settings, and the data's content.
    "conf",
    "config",
    "data/download.py",
    "data/file",
    # These serve a finished run, or messages.
    "data/new_rows.py",
    "runtime/console.py",
    "runtime/errors.py",
)
COMPUTING_ALL_THE_SAME = ("config/components.py", "config/settings.py")


@cache
def meaning_of(source: bytes) -> str:
    """A hash of code that is the same after a change of comments or layout."""
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError):  # importing it will say so, if anything does
        return hashlib.sha256(source).hexdigest()
    for node in ast.walk(tree):
        if isinstance(node, DOCUMENTED) and ast.get_docstring(node) is not None:
            del node.body[0]
    return digest(_outline(tree))


def _outline(node: object) -> object:
    """`ast.dump` and `ast.unparse` would give other text in each version of Python."""
    if isinstance(node, list):
        return [_outline(child) for child in node]
    if not isinstance(node, ast.AST):
        return repr(node)
    fields = {name: _outline(value) for name, value in ast.iter_fields(node)}
    return type(node).__name__, {name: part for name, part in fields.items() if part}


def computes(module: str) -> bool:
    """Whether the module at this path in the package is part of a run's version."""
    if module in COMPUTING_ALL_THE_SAME:
        return True
    return not any(Path(module).is_relative_to(entry) for entry in NOT_COMPUTING)


@cache
def package_code() -> str:
    """A hash of the meaning of the modules that compute."""
    sources = _sources_at_start()
    meanings = {name: meaning_of(sources[name]) for name in sources if computes(name)}
    return digest(meanings)


@cache
def package_text() -> str:
    """A hash of every byte of every module, and of the Python that reads them.

    It takes a hundredth of the time.
    """
    sources = _sources_at_start()
    hashes = {name: hashlib.sha256(sources[name]).hexdigest() for name in sources}
    return digest([hashes, platform.python_version()])


def require_unedited_package() -> None:
    """After an edit, a notebook would compute with a mix of old and new modules."""
    before = _sources_at_start()
    now = _read_sources()
    for name in sorted(filter(computes, before.keys() | now.keys())):
        old = before.get(name, b"")
        new = now.get(name, b"")
        if old != new and meaning_of(old) != meaning_of(new):
            raise UserError(
                f"{PACKAGE / name} has changed since this process loaded gradcov.\n"
                "Restart Python, or the notebook's kernel."
            )


@cache
def _sources_at_start() -> dict[str, bytes]:
    return _read_sources()


def _read_sources() -> dict[str, bytes]:
    sources = {}
    for path in PACKAGE.rglob("*.py"):
        name = path.relative_to(PACKAGE)
        if not any(part.startswith(".") for part in name.parts):  # an editor's litter
            sources[name.as_posix()] = path.read_bytes()
    return sources


def provenance() -> dict[str, str]:
    """Tags with the libraries' versions, and the commits of gradcov and the project."""
    tags = {f"version.{name}": metadata.version(name) for name in LIBRARIES}
    tags["version.python"] = platform.python_version()

    own_commit = _commit_of_gradcov()
    if own_commit:
        tags["gradcov.commit"] = own_commit
    project_commit = _commit_of(Path()) or own_commit
    if project_commit:
        tags["mlflow.source.git.commit"] = project_commit.removesuffix("-dirty")
    return tags


def _commit_of_gradcov() -> str | None:
    """That of its checkout, or the one that pip installed it from."""
    if (PACKAGE.parent / ".git").exists():
        return _commit_of(PACKAGE.parent)
    origin = metadata.distribution("gradcov").read_text("direct_url.json")
    return json.loads(origin or "{}").get("vcs_info", {}).get("commit_id")


def _commit_of(folder: Path) -> str | None:
    """With "-dirty" appended if tracked files differ from it."""
    command = ["git", "describe", "--always", "--dirty", "--abbrev=40", "--exclude=*"]
    try:
        git = subprocess.run(
            command, cwd=folder, capture_output=True, text=True, check=True
        )
    except (OSError, subprocess.CalledProcessError):
        return None
    return git.stdout.strip()
