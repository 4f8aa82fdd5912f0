"""From a run's stored files to objects. What cannot be had is a UserError."""

import io
import os
import tempfile
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import torch
import yaml
from torch import Tensor, nn

from pipeline.api.predicting import Unprepared, sizes_of, trained_model
from pipeline.config.names import BUILT_IN_MODEL
from pipeline.config.settings import Settings
from pipeline.curvature import HessianEstimate
from pipeline.data import public
from pipeline.data.build import build_dataset
from pipeline.data.dataset import Dataset
from pipeline.data.generated import Generated
from pipeline.data.preparation import Preparation
from pipeline.runtime.errors import UserError
from pipeline.stages.estimate.point import Point
from pipeline.stages.evaluate.files import stored_point
from pipeline.sweep.manage import import_folders
from pipeline.sweep.version.importing import import_from
from pipeline.tracking.errors import MissingFile
from pipeline.tracking.names import DATA_TAG
from pipeline.tracking.records import StoredRun
from pipeline.tracking.store import Store


class RunFiles:
    def __init__(
        self,
        store: Store,
        run: StoredRun,
        config_dir: str | os.PathLike[str] | None = None,
    ) -> None:
        self.given_folders = [] if config_dir is None else [Path(config_dir).resolve()]
        self.store = store
        self.run = run
        self.config: dict[str, Any] = yaml.safe_load(self._read("config.yaml"))

    def make_importable(self) -> None:
        import_from(
            [*self.given_folders, *import_folders(self.store, self.run)], self.config
        )

    def weights(self) -> dict[str, Tensor]:
        stored = io.BytesIO(self._read("weights.pt"))
        return torch.load(stored, map_location="cpu", weights_only=True)

    def model(self) -> nn.Module:
        weights = self.weights()
        return trained_model(self.config, weights, self._sizes(weights))

    def hessian(self) -> HessianEstimate:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "estimate.pt")
            path.write_bytes(self._read(path.name))
            try:
                return HessianEstimate.load(path)
            except ValueError as error:
                raise UserError(str(error).replace(str(path), path.name)) from None

    def point(self) -> Point:
        """Only from the data that the run saw, and weights that still fit it so."""
        self._same_dataset()
        keys = self.config.keys() & Settings.model_fields.keys()
        settings = Settings.model_validate({key: self.config[key] for key in keys})
        run = self.run
        return stored_point(
            settings, run.seed, run.metrics, self.weights(), cache(self.hessian)
        )

    @cached_property
    def preparation(self) -> Preparation | Unprepared:
        """The stored one, or else one that is derived again from the same data."""
        try:
            stored = self.store.artifact(
                self.run.id, self.run.artifact_uri, "preparation.json"
            )
        except MissingFile:
            return self._derived_preparation()
        return Preparation.from_json(stored.decode())

    def _derived_preparation(self) -> Preparation | Unprepared:
        try:
            dataset = self._same_dataset()
        except UserError as error:
            raise UserError(
                "It did not store how its rows were prepared, and its data is not at "
                f"hand to derive that again. {error}"
            ) from None
        if isinstance(dataset, Generated):
            return Unprepared(dataset.features, dataset.outputs)
        split = dataset.split(self.run.seed)
        if split.preparation:
            return split.preparation
        scale = None if split.target_scale is None else split.target_scale.tolist()
        return Unprepared(dataset.features, dataset.outputs, scale)

    def _same_dataset(self) -> Dataset:
        config = self.config["dataset"]
        module, _, name = config["_target_"].rpartition(".")
        if module == public.__name__ and not public.availability().get(name):
            raise UserError(
                f"The {name} data is not on this machine.\n"
                f"Set GRADCOV_DATA, or download it with `gradcov dataset={name}`."
            )
        dataset = build_dataset(config)
        former = getattr(dataset, "former_fingerprint", dataset.fingerprint)
        is_same = self.run.tags.get(DATA_TAG) in (dataset.fingerprint, former)
        if not is_same and not isinstance(dataset, Generated):
            raise UserError(
                f"{config.get('path', config['name'])} no longer reads as it did.\n"
                "Restore it, or repeat the run."
            )
        return dataset

    def _sizes(self, weights: dict[str, Tensor]) -> tuple[int, int]:
        """The numbers of features and outputs."""
        if self.config["model"]["_target_"] == BUILT_IN_MODEL:  # needs no data
            matrices = [value for value in weights.values() if value.ndim == 2]
            return matrices[0].shape[1], matrices[-1].shape[0]
        return sizes_of(self.preparation)

    def _read(self, name: str) -> bytes:
        try:
            return self.store.artifact(self.run.id, self.run.artifact_uri, name)
        except MissingFile:
            raise UserError(
                f"The store does not have the run's {name}.\n"
                "Run its sweep again to restore it."
            ) from None
