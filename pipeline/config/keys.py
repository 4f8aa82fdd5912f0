"""Dotted keys, such as `noise.std`, and text that OmegaConf must take as it is."""

import re
from typing import Any

Tree = dict[str, Any]  # a config as nested dictionaries

# OmegaConf's mark for a value that is yet to be given. It has no escape.
MISSING = "???"
MISSING_AS_TEXT = "${oc.decode:\"'???'\"}"


def caption(key: str, value: str) -> str:
    """A key's value for a name or a title, without what goes without saying."""
    if key in ("dataset", "model", "part"):
        return value
    return f"{short_key(key)}={value}"


def short_key(key: str) -> str:
    """The key without its group, where the rest is plain enough: `lr`, `passes`."""
    return key.removeprefix("training.").removeprefix("estimator.")


def flattened(tree: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """The leaves of nested dictionaries, by their dotted keys."""
    leaves: dict[str, Any] = {}
    for key, value in tree.items():
        if isinstance(value, dict):
            leaves |= flattened(value, f"{prefix}{key}.")
        else:
            leaves[f"{prefix}{key}"] = value
    return leaves


def escaped(value: Any) -> Any:
    """`value` with each `${` and `???` in it marked as text."""
    if isinstance(value, dict):
        return {key: escaped(child) for key, child in value.items()}
    if isinstance(value, list):
        return [escaped(child) for child in value]
    if value == MISSING:
        return MISSING_AS_TEXT
    if isinstance(value, str):
        # Backslashes count as escapes only directly before a `${`.
        return re.sub(r"(\\*)\$\{", r"\1\1\\${", value)
    return value


def unescaped(text: str) -> str:
    """The inverse of `escaped`."""
    if text == MISSING_AS_TEXT:
        return MISSING
    return re.sub(r"(\\*)\1\\\$\{", r"\1${", text)
