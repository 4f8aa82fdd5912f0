"""The built-in models, and any model as a stack with one copy for each seed."""

import inspect
from typing import Any

from torch import nn

from pipeline.config.components import build, locate
from pipeline.runtime.errors import UserError
from pipeline.runtime.streams import seeded


def build_model(
    config: dict[str, Any], features: int, outputs: int, seed: int
) -> nn.Module:
    """One seed's module, in eval mode.

    A constructor that takes `in_features` or `out_features` is told the data's, unless
    the config sets them.
    """
    accepted = inspect.signature(locate(config, "model")).parameters
    sizes = {"in_features": features, "out_features": outputs}
    given = {name: size for name, size in sizes.items() if name in accepted}
    with seeded(seed, "weights"):
        module = build("model", given | config)
    if not isinstance(module, nn.Module):
        raise UserError(
            f"{config['_target_']} gives a {type(module).__name__}.\n"
            "A model must be a torch.nn.Module."
        )
    return module.eval()
