"""Which runs a sweep consists of, and how they are to be shown."""

import hashlib
import re
from typing import Annotated, Literal, Self

from pydantic import Field

from pipeline.config import Section
from pipeline.stored import Stored


class Panel(Section):
    y: list[str]  # metrics, or for a heat map a matrix or the two to subtract
    x: str = "epoch"  # or a config key, or a metric
    along: str | None = None  # the key that moves along a line, if x is a metric
    part: str | None = None
    log: Literal["", "x", "y", "xy"] = ""
    floor: float | None = None  # of a logarithmic y axis
    title: str = ""


class Figure(Section):
    kind: Literal["lines", "heat_maps", "ellipses"] = "lines"
    panels: list[Panel] = Field(default_factory=list)
    rows: str | None = None  # a key with a row for each of its values
    columns: str | None = None
    dashed: str | None = None  # a key that sets the style of a line, not its colour
    wrap: int = 5  # the most panels side by side


class Published(Section):
    """The paper's values for the settings that have these params."""

    where: dict[str, str]
    values: dict[str, str]


class Layout(Section):
    name: Annotated[str, Field(min_length=1, max_length=200)]
    figures: dict[Annotated[str, Field(pattern=r"^[\w-]+$")], Figure] = Field(default_factory=dict)
    columns: list[str] = Field(default_factory=list)  # the metrics in the printed table
    paper: list[Published] = Field(default_factory=list)


class Entry(Section):
    part: str
    choices: dict[str, str]
    version: str
    seeds: list[int]

    @property
    def setting(self) -> tuple[object, ...]:
        return self.part, *sorted(self.choices.items())


class Manifest(Layout, Stored):
    entries: list[Entry]

    @property
    def label(self) -> str:
        """Differs between sweeps that have different runs, so that one's report never overwrites another's."""
        runs = sorted((e.part, e.version, seed) for e in self.entries for seed in e.seeds)
        name = re.sub(r"[^\w-]+", "_", self.name)
        return f"{name}-{hashlib.sha256(repr(runs).encode()).hexdigest()[:6]}"

    @classmethod
    def merged(cls, latest_first: list[Self]) -> Self:
        """Each setting in its latest version only, so that an outdated run is never averaged with a current one."""
        versions: dict[tuple[object, ...], str] = {}
        for manifest in latest_first:
            for entry in manifest.entries:
                versions.setdefault(entry.setting, entry.version)
        entries = [
            e for manifest in reversed(latest_first) for e in manifest.entries if versions[e.setting] == e.version
        ]
        return latest_first[0].model_copy(update={"entries": entries})
