"""What the user asked for: an experiment, and the cells of its grid."""

from dataclasses import dataclass, field
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from pipeline.config.keys import flattened
from pipeline.config.layout import Layout
from pipeline.config.settings import NonNegative, Section, Settings, Whole

UNNAMED = "sweep"  # the experiment of a command that names none


def _as_list(seed: Any) -> Any:
    return seed if isinstance(seed, list) else [seed]


def _as_text(value: Any) -> Any:
    """Hydra reads `+tags.round=2` as a number, but MLflow's tags are text."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return str(value)
    return value


def _with_dotted_keys(tags: Any) -> Any:
    """Hydra reads `+tags.paper.figure=2` as a nested key, but it names one tag."""
    return flattened(tags) if isinstance(tags, dict) else tags


Text = Annotated[str, BeforeValidator(_as_text)]
Tags = Annotated[dict[str, Text], BeforeValidator(_with_dotted_keys)]


class Execution(Section):
    """How a job is run. No result depends on it, beyond rounding."""

    seed: Annotated[list[Whole], Field(min_length=1), BeforeValidator(_as_list)]
    device: Annotated[str, Field(min_length=1)]  # runtime/devices.py asks torch
    force: bool
    accept_old_code: bool = False
    checkpoint_seconds: NonNegative
    tags: Tags = Field(default_factory=dict)
    note: Text | None = None


class Experiment(Layout):
    # Overrides, each of which may sweep.
    grid: dict[str, Any]
    # Named sets of further overrides. The sweep is their union.
    parts: dict[str, dict[str, Any]]


class Cell(Section):
    """One setting of a grid, with its seeds."""

    part: str
    # The label of each overridden key, but for the seed and the other execution keys.
    choices: dict[str, str]
    # The keys that go into a run's name, and whether each is swept.
    named: dict[str, bool]
    settings: Settings
    execution: Execution
    # Repeats this setting in a shell. It names no seed.
    command: str = ""
    # What Hydra would call this job's overrides.
    overrides: list[str] = Field(default_factory=list)

    def plain(self) -> dict[str, Any]:
        """As a config file would hold it."""
        return self.settings.plain() | self.execution.model_dump()


@dataclass(frozen=True)
class Request:
    """One sweep, as it was asked for."""

    experiment: Experiment
    cells: list[Cell]
    launcher: dict[str, Any]  # Hydra's config of it
    is_named: bool = True  # whether the command chose the experiment's name
    multirun: bool = True
    hydra_config: Any = None  # as Hydra composed it, with its `hydra` node
    command: str = ""  # the whole of it, as a shell would take it
    warnings: list[str] = field(default_factory=list)
