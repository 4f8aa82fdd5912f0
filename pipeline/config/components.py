"""Build the object that a config names with `_target_`, by Hydra's `instantiate`."""

import pkgutil
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, TypeVar

from hydra.errors import InstantiationException
from hydra.utils import instantiate
from pydantic import ValidationError

from pipeline.config.keys import escaped
from pipeline.config.mistakes import explained
from pipeline.runtime.errors import UserError

Option = TypeVar("Option")

HYDRAS_KEYS = ("_target_", "_args_", "_partial_", "_recursive_", "_convert_")


def build(group: str, config: dict[str, Any]) -> Any:
    """Call the `_target_` of this `group`'s config with its other keys, but `name`.

    Lists and dictionaries arrive as Python's own, unless `_convert_` says otherwise.
    """
    locate(config, group)
    for_hydra: dict[str, Any] = {"_convert_": "all"}
    as_they_are = {}  # Hydra would copy these, and take a dataclass for a config
    for key, value in _without_helpers(config).items():
        is_to_convert = "_convert_" in config and isinstance(value, list | dict)
        if key in HYDRAS_KEYS or is_to_convert or _holds_a_target(value):
            for_hydra[key] = value
        elif key != "name":
            as_they_are[key] = value

    try:
        call = partial(_instantiated(for_hydra | {"_partial_": True}), **as_they_are)
        return call if config.get("_partial_") else call()
    except ValidationError as error:
        raise explained(error, f"{group}.") from None
    except UserError:
        raise
    except Exception as error:
        raise UserError(
            f"{config['_target_']} raised {type(error).__name__}: {error}\n"
            f"Check the {group}'s keys against it."
        ) from error


def locate(config: dict[str, Any], group: str) -> Callable[..., Any]:
    """The function or class that the config's `_target_` names."""
    if "_target_" not in config:
        raise UserError(
            f"The {group} config has no _target_.\n"
            "Name the function or class that builds it."
        )
    try:
        return pkgutil.resolve_name(config["_target_"])
    except (ImportError, AttributeError, ValueError, SyntaxError) as error:
        raise UserError(
            f"Cannot import _target_ {config['_target_']}: {error}\n"
            "Put its module in the current folder or the --config-dir, or install it."
        ) from None


def locate_subclass(
    config: dict[str, Any], group: str, base: type, what: str
) -> type[Any]:
    """The class that the config's `_target_` names. `what` says what a `base` is."""
    found = locate(config, group)
    if not isinstance(found, type) or not issubclass(found, base):
        package = base.__module__.removesuffix(".base")
        raise UserError(
            f"{config['_target_']} is not {what}.\n"
            f"It must be a subclass of {package}.{base.__name__}."
        )
    return found


def built_in(options: Mapping[str, Option], name: str, group: str) -> Option:
    """The one of a group's built-in `options` that has this name."""
    if name not in options:
        raise UserError(
            f"There is no {group}={name}.\nChoose from "
            f"{', '.join(options)}, or give your own a _target_."
        )
    return options[name]


def _instantiated(config: dict[str, Any]) -> Any:
    """The values are final, but Hydra resolves them twice more. Hence two escapes."""
    try:
        return instantiate(escaped(escaped(config)))
    except InstantiationException as error:
        raise error.__cause__ or error from None


def _holds_a_target(node: Any) -> bool:
    if isinstance(node, dict):
        return "_target_" in node or _holds_a_target(list(node.values()))
    return isinstance(node, list) and any(map(_holds_a_target, node))


def _without_helpers(node: Any) -> Any:
    """Without the keys such as `_width`, which only serve interpolations."""
    if isinstance(node, list):
        return [_without_helpers(child) for child in node]
    if not isinstance(node, dict):
        return node
    kept = {
        key: _without_helpers(value)
        for key, value in node.items()
        if key in HYDRAS_KEYS or not str(key).startswith("_")
    }
    if "_target_" in kept:
        kept["_target_"] = kept["_target_"].replace(":", ".")  # as in `module:Class`
    return kept
