"""A table of numbers as a data set.

Each seed splits it, then fills, centres and scales it from its training rows alone.
"""

import hashlib
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from pipeline.data.checks import as_matrix, check_table
from pipeline.data.dataset import Rows, Split
from pipeline.data.preparation import Preparation, Scaling, Schema, numeric_schema
from pipeline.runtime.console import listing
from pipeline.runtime.streams import stream


@dataclass(frozen=True, eq=False)
class Table:
    """A tenth of the rows is for testing, and as many for validation.

    Attributes:
        inputs: (rows, features), with NaN where a value is missing.
        targets: (rows, outputs).
        test: whether the test rows are drawn at random, or are the last ones.
        standardise: whether to divide each column by its deviation in training.
        one_hot: columns of `inputs` that are never scaled, since a rare level would
            become an outlier.
        names: those of the columns of `inputs`, and then of `targets`.
        reading: how the table was read, for the user.
        schema: how raw rows became `inputs`, if they differ.
    """

    inputs: NDArray[np.float64]
    targets: NDArray[np.float64]
    test: Literal["random", "tail"] = "tail"
    standardise: bool = False
    one_hot: tuple[int, ...] = ()
    names: tuple[str, ...] = ()
    reading: str = ""
    schema: Schema | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "inputs", as_matrix(self.inputs, "inputs"))
        object.__setattr__(self, "targets", as_matrix(self.targets, "targets"))
        check_table(self.inputs, self.targets, self.one_hot if self.standardise else ())

    @property
    def held_out(self) -> int:
        return max(1, len(self.inputs) // 10)

    @property
    def rows(self) -> int:
        return max(0, len(self.inputs) - 2 * self.held_out)

    @property
    def features(self) -> int:
        return self.inputs.shape[1]

    @property
    def outputs(self) -> int:
        return self.targets.shape[1]

    @cached_property
    def fingerprint(self) -> str:
        """The names count too, since a run finds the columns of new rows by them."""
        content = repr((self.former_fingerprint, self.names, self.schema))
        return hashlib.sha256(content.encode()).hexdigest()

    @cached_property
    def former_fingerprint(self) -> str:
        """Of the numbers alone. Runs of 0.1.0 and 0.2.0 are tagged with this one."""
        digest = hashlib.sha256(repr((self.inputs.shape, self.one_hot)).encode())
        digest.update(np.ascontiguousarray(self.inputs).data)
        digest.update(np.ascontiguousarray(self.targets).data)
        return digest.hexdigest()

    @cached_property
    def description(self) -> str:
        lines = [self.reading]
        if self.schema is None:  # else `reading` has told of these
            lines += self._describe_missing()
            lines += self._describe_odd_arguments()
        if self.standardise:
            lines.append(self._describe_scales())
        return "\n".join(line for line in lines if line)

    def split(self, seed: int) -> Split:
        order = self._row_order(seed)
        inputs, input_scaling = self._normalise(self.inputs, order, self.one_hot)
        targets, target_scaling = self._normalise(self.targets, order, ())
        sizes = [self.rows, self.held_out, self.held_out]
        train, val, test = map(Rows, inputs.split(sizes), targets.split(sizes))
        scales = torch.cat([input_scaling.scale, target_scaling.scale]).tolist()
        divisions = [
            f"{name}: divided by {scale:.6g}\n"
            for name, scale in zip(self.names, scales, strict=False)
            if scale != 1
        ]
        return Split(
            train,
            val,
            test,
            target_scale=target_scaling.scale,
            description="".join(divisions),
            preparation=Preparation(self._full_schema, input_scaling, target_scaling),
        )

    def _row_order(self, seed: int) -> NDArray[np.int64]:
        """The training rows, then those for validation, then those for testing."""
        count = len(self.inputs)
        shuffled = count - self.held_out if self.test == "tail" else count
        front = torch.randperm(shuffled, generator=stream(seed, "split"))
        return np.concatenate([front.numpy(), np.arange(shuffled, count)])

    def _normalise(
        self,
        matrix: NDArray[np.float64],
        order: NDArray[np.int64],
        unscaled: tuple[int, ...],
    ) -> tuple[Tensor, Scaling]:
        """The rows in `order`, centred and scaled as the training rows suggest."""
        values = torch.from_numpy(matrix.take(order, axis=0))
        mean = values[: self.rows].nanmean(0)
        scaling = Scaling(mean, scale=torch.ones_like(mean))
        if self.standardise:
            deviation = scaling.apply(values[: self.rows]).std(0, correction=0)
            varies = deviation > 1e-12 * mean.abs()  # by more than rounding
            varies[list(unscaled)] = False
            scaling = Scaling(mean, scale=deviation.where(varies, 1.0))
        return scaling.apply(values), scaling

    @cached_property
    def _full_schema(self) -> Schema:
        return self.schema or numeric_schema(self.features, self.outputs, self.names)

    def _describe_missing(self) -> list[str]:
        counts = np.isnan(self.inputs).sum(0)
        filled = []
        empty = []
        for name, count in zip(self._full_schema.columns, counts, strict=False):
            if count == len(self.inputs):
                empty.append(name)
            elif count:
                filled.append(f"{name} ({count:,})")
        lines = []
        if filled:
            lines.append(
                f"NaN inputs, filled with the training mean: {listing(filled)}"
            )
        if empty:
            lines.append(
                f"NaN in every row, so used as 0: {listing(empty)}. "
                "Remove these columns from the Table."
            )
        return lines

    def _describe_odd_arguments(self) -> list[str]:
        lines = []
        if self.test not in ("random", "tail"):
            lines.append(
                f"The Table's test={self.test!r} is taken as 'random'. "
                "The other choice is 'tail'."
            )
        columns = self.features + self.outputs
        if len(self.names) not in (0, self.features, columns):
            lines.append(
                f"The Table has {len(self.names)} names for {columns} columns. "
                "Name the inputs, then the targets."
            )
        return lines

    def _describe_scales(self) -> str:
        """Over all rows, as each seed has the scales of its own training rows."""
        names = self._full_schema.target_names[:5]
        scales = [
            f"{name}: divided by about {scale:.3g}"
            for name, scale in zip(names, self.targets.std(0), strict=False)
        ]
        return (
            "Standardised from the training rows, by the scales in each run's "
            f"scales.txt ({'; '.join(scales)}). noise.std, noise.inherent_std and the "
            "risks are in these standardised units. MSE is in the target's own units."
        )
