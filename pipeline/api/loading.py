"""Rebuild a finished run's model and estimate from what it stored."""

import os
import tempfile
import warnings
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from torch import nn

from pipeline.api import predicting
from pipeline.api.rebuilding import RunFiles
from pipeline.curvature import HessianEstimate
from pipeline.runtime.errors import UserError
from pipeline.stages.estimate.point import Point
from pipeline.sweep.command import TURN
from pipeline.tracking.runs import add_model
from pipeline.tracking.store import Store


class LoadedRun:
    """One finished run, on the CPU. Get it from `load`.

    Attributes:
        run_id: Its id in the store.
        config: Its settings and seed, as nested dictionaries.
        metrics: The last value of each metric.
        missing: Why `model`, `hessian` or `predict` is not available, under that
            name. It is empty if the run loaded whole. To use a missing part raises a
            `UserError` with this reason.
    """

    def __init__(self, files: RunFiles) -> None:
        self.run_id: str = files.run.id
        self.config: dict[str, Any] = files.config
        self.metrics: dict[str, float] = files.run.metrics
        self.missing: dict[str, str] = {}
        self._files = files
        self._parts: dict[str, Any] = {}
        self._load("model", files.model)
        self._load("hessian", files.hessian)
        self._load("predict", lambda: files.preparation)

    @property
    def model(self) -> nn.Module:
        """The module with its trained weights, in eval mode.

        It takes and gives values as they were in training: encoded, centred and scaled.
        """
        return self._part("model")

    @property
    def hessian(self) -> HessianEstimate:
        """The run's last estimate, in the order of `model.parameters()`."""
        return self._part("hessian")

    @cached_property
    def point(self) -> Point:
        """The run's last `Point`, as a metric of your own would have been given it.

        Nothing is trained, but the run's data must be at hand and unchanged. What the
        stored weights cannot give again raises a `UserError`.
        """
        with TURN:
            self._files.make_importable()
            try:
                return self._files.point()
            except UserError as error:
                raise UserError(f"Run {self.run_id} has no `point`. {error}") from None

    def predict(self, rows: Any) -> NDArray[np.float64]:
        """The model's predictions, in the target's own units.

        Args:
            rows: For a table, raw rows as in its file: a DataFrame, a list of dicts or
                a dict of columns, with text and missing cells. They get the encoding,
                filling and scaling of the run's training rows. For generated data, an
                array of shape (rows, features).

        Returns:
            An array of shape (rows,) for one target, and (rows, targets) for several.
        """
        return predicting.predictions(self.model, self._part("predict"), rows)

    def log_model(self) -> str:
        """Add a model to the run, for `mlflow.pyfunc.load_model` and the registry.

        It predicts from raw rows, as `predict` does. It holds a copy of your own
        model's modules, and needs gradcov installed, but not the data.

        Returns:
            Its URI. That is `runs:/RUN_ID/model` if you have told MLflow of the store,
            and else the folder of the model's files.
        """
        files = self._files
        self._part("model")  # which raises if the weights no longer fit the code
        with TURN, tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch, "run")
            folder.mkdir()
            files.make_importable()
            predicting.save(
                folder, files.config, files.weights(), self._part("predict")
            )
            return add_model(files.store, files.run, folder, predicting.__name__)

    def __repr__(self) -> str:
        return (
            f"LoadedRun({self.run_id}: dataset={self.config['dataset']['name']} "
            f"model={self.config['model']['name']} seed={self.config['seed']})"
        )

    def _load(self, name: str, loader: Callable[[], Any]) -> None:
        try:
            self._parts[name] = loader()
        except UserError as error:
            self.missing[name] = str(error)

    def _part(self, name: str) -> Any:
        if name in self.missing:
            raise UserError(self._why_missing(name))
        return self._parts[name]

    def _why_missing(self, name: str) -> str:
        return f"Run {self.run_id} has no `{name}`. {self.missing[name]}"


def load(run_id: str, *, config_dir: str | os.PathLike[str] | None = None) -> LoadedRun:
    """A finished run's trained model and Hessian estimate.

    This imports and calls the `_target_` in the run's config, so load only from a
    store that you trust. A part that cannot be rebuilt gives a warning that says why,
    and the rest is loaded.

    Args:
        run_id: From the `run_id` column of `run` or `results`, or from the MLflow UI.
        config_dir: Where your own model's module is now, if it is no longer in the
            folder that the run recorded.

    Raises:
        UserError: The store holds no such run, or the run has not finished.
    """
    store = Store()
    run = store.run(str(run_id))
    if run.status != "FINISHED":
        raise UserError(
            f"Run {run_id} is {run.status.lower()}, so it has stored no model.\n"
            "Run its sweep again, and load the finished run."
        )
    files = RunFiles(store, run, config_dir)
    with TURN:
        files.make_importable()
        loaded = LoadedRun(files)
    for name in loaded.missing:
        warnings.warn(loaded._why_missing(name), stacklevel=2)
    return loaded
