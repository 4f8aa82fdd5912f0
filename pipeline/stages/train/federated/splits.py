"""Which client holds which of a seed's training rows."""

import torch
from torch import Tensor

from pipeline.data.dataset import Split
from pipeline.runtime.console import listing
from pipeline.runtime.errors import UserError

COLUMN = "column:"
LARGEST_OVER_SMALLEST = 10  # of the clients' sizes, in the split "unequal"


def rows_by_client(split: Split, name: str, clients: int) -> list[Tensor]:
    """Each client's row numbers. The training rows come in random order."""
    inputs, targets = (part.cpu().double() for part in split.train)
    if name.startswith(COLUMN):
        columns = columns_of(split, name.removeprefix(COLUMN))
        _, groups = inputs[:, columns].unique(dim=0, return_inverse=True)
        return list(groups.argsort(stable=True).split(groups.bincount().tolist()))

    order = torch.arange(len(inputs))
    if name == "unequal":
        return list(order.tensor_split(_unequal_boundaries(len(order), clients)))
    if name == "target":
        order = targets[:, 0].argsort(stable=True)
    if name == "feature":
        _, directions = torch.linalg.eigh(torch.atleast_2d(inputs.T.cov()))
        top = directions[:, -1]
        top = top * top[top.abs().argmax()].sign()  # eigh may give either sign
        order = (inputs @ top).argsort(stable=True)
    return list(order.tensor_split(clients))


def columns_of(split: Split, name: str) -> list[int]:
    """The positions of the features that the table's column `name` became."""
    if split.preparation is None:
        raise UserError(
            f"training.split={COLUMN}{name} needs a table with named columns.\n"
            "Use training.split=feature for generated data."
        )
    schema = split.preparation.schema
    origins = []
    for source in schema.sources:
        origins += [schema.columns[source.position]] * source.width
    if name not in origins:
        raise UserError(
            f"training.split names the column {name!r}, but the features are "
            f"{listing(list(dict.fromkeys(origins)))}.\nChoose one of those. If the "
            "column was left out as an identifier, name it in dataset.categorical."
        )
    return [position for position, origin in enumerate(origins) if origin == name]


def _unequal_boundaries(rows: int, clients: int) -> list[int]:
    """Each client gets one row, and a share of the rest that grows geometrically."""
    exponents = torch.linspace(0, 1, clients, dtype=torch.float64)
    shares = (LARGEST_OVER_SMALLEST**exponents).cumsum(0)
    of_the_rest = (shares / shares[-1] * (rows - clients)).round().long()
    return (of_the_rest + torch.arange(1, clients + 1))[:-1].tolist()
