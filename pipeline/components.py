"""Build the data set or the model that a config names with `_target_`.

The keys are Hydra's, but not its `instantiate`, which would read a `${...}` in a column's name as an interpolation.
"""

import inspect
import json
import pkgutil
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from typing import Any

import torch
from pydantic import ValidationError
from torch import nn

from pipeline.config import explained
from pipeline.data.dataset import Dataset
from pipeline.errors import UserError
from pipeline.streams import seeded


def build_dataset(config: dict[str, Any]) -> Dataset:
    return _dataset(json.dumps(config))


@lru_cache(maxsize=4)  # a sweep asks for the same file job after job
def _dataset(config: str) -> Dataset:
    return _built("dataset", json.loads(config))


def build_model(config: dict[str, Any], dataset: Dataset, seed: int) -> nn.Module:
    """A constructor that takes `in_features` or `out_features` is told the data's, unless the config sets them."""
    accepted = inspect.signature(_located(config, "model")).parameters
    sizes = {"in_features": dataset.features, "out_features": dataset.outputs}
    with seeded(seed, "weights"):
        module = _built("model", {name: size for name, size in sizes.items() if name in accepted} | config)
    if not isinstance(module, torch.nn.Module):
        raise UserError(f"{config['_target_']} gives a {type(module).__name__}.\nA model must be a torch.nn.Module.")
    return module.eval()


def targets(node: Any) -> Iterator[Callable[..., Any]]:
    """Every function or class that the config names."""
    if isinstance(node, dict) and "_target_" in node:
        yield _located(node, "")
    for child in node.values() if isinstance(node, dict) else node if isinstance(node, list) else ():
        yield from targets(child)


def _built(group: str, config: dict[str, Any]) -> Any:
    _located(config, group)
    try:
        return _instance({key: value for key, value in config.items() if key != "name"})
    except ValidationError as error:
        raise explained(error, f"{group}.") from None
    except UserError:
        raise
    except Exception as error:
        raise UserError(
            f"{config['_target_']} raised {type(error).__name__}: {error}\nCheck the {group}'s keys against it."
        ) from error


def _instance(node: Any) -> Any:
    if isinstance(node, list):
        return [_instance(child) for child in node]
    if not isinstance(node, dict):
        return node
    arguments = {key: _instance(value) for key, value in node.items() if not key.startswith("_")}
    if "_target_" not in node:
        return arguments
    call = partial(_located(node, ""), *_instance(node.get("_args_", [])), **arguments)
    return call if node.get("_partial_") else call()


def _located(config: dict[str, Any], group: str) -> Callable[..., Any]:
    if "_target_" not in config:
        raise UserError(f"The {group} config has no _target_.\nName the function or class that builds it.")
    try:
        return pkgutil.resolve_name(config["_target_"])
    except (ImportError, AttributeError, ValueError, SyntaxError) as error:
        raise UserError(
            f"Cannot import _target_ {config['_target_']}: {error}\n"
            "Put its module in the current folder or the --config-dir, or install it."
        ) from None
