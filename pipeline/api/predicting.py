"""A trained model that predicts from raw rows, here or after MLflow has loaded it.

Logged models name this module as their loader, so it must not move.
"""

import shutil
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
import torch
import yaml
from numpy.typing import NDArray
from torch import Tensor, nn

from pipeline.data.preparation import Preparation
from pipeline.models import build_model
from pipeline.runtime.errors import UserError
from pipeline.sweep.command import TURN
from pipeline.sweep.version.importing import import_from
from pipeline.sweep.version.own_code import (
    import_folder,
    is_users,
    modules_of,
    own_targets,
)

ROWS_AT_ONCE = 8192  # bounds the memory of a prediction


@dataclass(frozen=True)
class Unprepared:
    """Stands in for a `Preparation` where the model saw the data as it was drawn."""

    features: int
    outputs: int
    target_scale: list[float] | None = None  # for each output

    def inputs(self, rows: Any) -> Tensor:
        remedy = f"Give an array of numbers of shape (rows, {self.features})."
        try:
            if not isinstance(rows, Tensor):
                rows = torch.tensor(np.asarray(rows, dtype=float))
        except (TypeError, ValueError):
            raise UserError(
                f"This run's data has no named columns.\n{remedy}"
            ) from None
        if rows.ndim != 2 or rows.shape[1] != self.features:
            raise UserError(f"The rows have shape {tuple(rows.shape)}.\n{remedy}")
        if not rows.isfinite().all():
            raise UserError(
                f"This run's data had no missing values, so none is filled.\n{remedy}"
            )
        return rows

    def targets(self, outputs: Tensor) -> NDArray[np.float64]:
        values = outputs.cpu().double().numpy()
        if self.target_scale is not None:
            values = values * self.target_scale
        return values


def sizes_of(preparation: Preparation | Unprepared) -> tuple[int, int]:
    """The numbers of features and outputs."""
    if isinstance(preparation, Unprepared):
        return preparation.features, preparation.outputs
    return len(preparation.input_scaling.scale), len(preparation.target_names)


def trained_model(
    config: dict[str, Any], weights: dict[str, Tensor], sizes: tuple[int, int]
) -> nn.Module:
    """The module of a run with this config."""
    module = build_model(config["model"], *sizes, config["seed"])
    module.to(getattr(torch, config["dtype"]))
    try:
        module.load_state_dict(weights)
    except RuntimeError as error:
        raise UserError(
            f"Its weights do not fit {config['model']['_target_']} as it is "
            f"now: {error}\nRestore the code that the run was made with."
        ) from None
    return module


def predictions(
    model: nn.Module, preparation: Preparation | Unprepared, rows: Any
) -> NDArray[np.float64]:
    """In the target's own units: (rows,) for one target, or else (rows, targets)."""
    inputs = preparation.inputs(rows).to(next(model.parameters()))
    with torch.no_grad():
        outputs = torch.cat([model(part) for part in inputs.split(ROWS_AT_ONCE)])
    if outputs.ndim == 1:  # a user's model may leave out the targets' dimension
        outputs = outputs[:, None]
    values = preparation.targets(outputs)
    return values[:, 0] if values.shape[1] == 1 else values


def save(
    folder: Path,
    config: dict[str, Any],
    weights: dict[str, Tensor],
    preparation: Preparation | Unprepared,
) -> None:
    """Write all that `_load_pyfunc` needs, which is neither the data nor the store."""
    needed = {key: config[key] for key in ("model", "dtype", "seed")}
    if isinstance(preparation, Unprepared):
        needed["unprepared"] = asdict(preparation)
    else:
        (folder / "preparation.json").write_text(
            preparation.to_json(), encoding="utf-8"
        )
    (folder / "config.yaml").write_text(
        yaml.safe_dump(needed, sort_keys=False), encoding="utf-8"
    )
    torch.save(weights, folder / "weights.pt")

    for path, name in modules_of(own_targets(needed)).items():
        if is_users(str(path)):
            copy = folder / "code" / path.relative_to(import_folder(path, name))
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, copy)


def _load_pyfunc(path: str) -> SimpleNamespace:
    """`mlflow.pyfunc.load_model` calls this, with the folder that `save` wrote."""
    folder = Path(path)
    config = yaml.safe_load((folder / "config.yaml").read_text(encoding="utf-8"))
    preparation: Preparation | Unprepared
    if "unprepared" in config:
        preparation = Unprepared(**config["unprepared"])
    else:
        stored = (folder / "preparation.json").read_text(encoding="utf-8")
        preparation = Preparation.from_json(stored)

    weights = torch.load(folder / "weights.pt", weights_only=True)
    with TURN:
        import_from([folder / "code"], config)
        model = trained_model(config, weights, sizes_of(preparation))
    return SimpleNamespace(predict=partial(predictions, model, preparation))
