"""The file that an estimate is saved in.

Format 1 holds the matrix in float64, and the sizes of the layers. Format 2 holds it
packed, with the parameters' names and shapes.
"""

import os
from dataclasses import dataclass
from pathlib import Path
from pickle import UnpicklingError
from typing import Any

import torch

from pipeline.curvature.containers import float64_device, moved
from pipeline.curvature.parameters import Parameters
from pipeline.curvature.structures import Structure, restored

FORMAT = 2

FilePath = str | os.PathLike[str]


@dataclass(frozen=True)
class Content:
    """All of an estimate that a file keeps."""

    structure: str
    count: int  # of the gradients behind it
    matrix: Structure
    factor: float  # on the matrix. It is kept apart, so that scaling copies nothing
    cutoff: float
    precision: torch.dtype
    parameters: Parameters
    lacks_passes: bool  # whether too few inexact passes make an inverse unsound


def write(content: Content, path: FilePath) -> None:
    parameters = content.parameters
    state = {
        "format": FORMAT,
        "structure": content.structure,
        "size": parameters.size,
        "count": content.count,
        "matrix": content.matrix.state(content.precision),
        "factor": content.factor,
        "cutoff": content.cutoff,
        "precision": str(content.precision).removeprefix("torch."),
        "names": list(parameters.names),
        "shapes": [list(shape) for shape in parameters.shapes],
        "are_named": parameters.are_named,
        "lacks_passes": content.lacks_passes,
    }
    torch.save(state, path)


def read(path: FilePath, device: str | torch.device) -> Content:
    state = _state_in(path, device)
    try:
        if state["format"] == 1:
            state = _upgraded(state)
        shapes = tuple(tuple(shape) for shape in state["shapes"])
        names = tuple(state["names"])
        return Content(
            structure=state["structure"],
            count=state["count"],
            matrix=restored(state["matrix"]),
            factor=state["factor"],
            cutoff=state["cutoff"],
            precision=getattr(torch, state["precision"]),
            parameters=Parameters(names, shapes, are_named=state["are_named"]),
            lacks_passes=state["lacks_passes"],
        )
    except KeyError as error:
        raise ValueError(f"{path} is not an estimate: it lacks {error}.") from error


def _state_in(path: FilePath, device: str | torch.device) -> dict[str, Any]:
    with Path(path).open("rb") as file:
        try:
            state = torch.load(file, map_location="cpu", weights_only=True)
            # Not by map_location, which knows fewer devices.
            state = moved(state, float64_device(device))
        except (UnpicklingError, RuntimeError, EOFError, OSError, LookupError) as error:
            raise ValueError(
                f"{path} is damaged, is not an estimate, or cannot be put on {device}."
            ) from error
    if not isinstance(state, dict) or not isinstance(state.get("format"), int):
        raise ValueError(f"{path} is not an estimate.")
    if state["format"] > FORMAT:
        raise ValueError(
            f"{path} is in format {state['format']}, and this gradcov reads estimates "
            f"up to format {FORMAT}. A newer gradcov saved it, so upgrade."
        )
    return state


def _upgraded(state: dict[str, Any]) -> dict[str, Any]:
    """A state of format 1, with what format 2 adds."""
    parameters = Parameters.of_blocks(state["blocks"] or [state["size"]])
    return state | {
        "precision": "float64",
        "names": parameters.names,
        "shapes": parameters.shapes,
        "are_named": False,
        "lacks_passes": False,
    }
