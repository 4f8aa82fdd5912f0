"""Which runs a sweep consists of."""

import hashlib
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Self

from pydantic import Field

from pipeline.config.layout import Layout
from pipeline.config.settings import Section
from pipeline.runtime.errors import UserError
from pipeline.tracking.records import RunKey, Stored

LONGEST_FILE_NAME = 100  # in bytes, of which a disk takes 255 and a character up to 4


class Entry(Section):
    """The runs of one setting that share a version, one for each seed.

    A setting has several entries where some of its seeds were finished by other
    code. Those have `old_code`, and the version that they were stored under.
    """

    part: str
    choices: dict[str, str]  # the overrides that make the setting, as they were typed
    version: str
    seeds: list[int]
    old_code: bool = False

    @property
    def setting(self) -> tuple[object, ...]:
        """What the entries of one setting have in common."""
        return self.part, *sorted(self.choices.items())


class Manifest(Layout, Stored):
    """A sweep's runs, and how they are to be shown."""

    entries: list[Entry]
    has_short_label: bool = Field(default=False, exclude=True)  # as up to 0.2.0

    @property
    def runs(self) -> set[RunKey]:
        """The version and the seed of each run."""
        return {(entry.version, seed) for entry in self.entries for seed in entry.seeds}

    @property
    def label(self) -> str:
        """Differs between sweeps with different runs, so each keeps its own report."""
        runs = [
            (entry.part, entry.version, seed)
            for entry in self.entries
            for seed in entry.seeds
        ]
        if self.has_short_label:
            name = re.sub(r"[^\w-]+", "_", self.name)
            return f"{name}-{_digest(sorted(runs))[:6]}"
        return f"{as_file_name(self.name)}-{_digest([self.name, sorted(runs)])[:12]}"

    def known_as(self, label: str) -> Self:
        """As it was stored under this label, which may be an earlier release's."""
        return self.model_copy(update={"has_short_label": label != self.label})

    @classmethod
    def merged(cls, latest_first: list[Self]) -> Self:
        """All the sweeps' settings, each in the versions of its latest sweep only.

        An outdated run is thus never averaged with a current one, unless that sweep
        accepted it. The layout is that of the latest sweep.
        """
        if len(latest_first) == 1:
            return latest_first[0]
        versions: dict[tuple[object, ...], set[str]] = {}
        for manifest in latest_first:
            versions = manifest._versions() | versions
        entries = [
            entry
            for manifest in reversed(latest_first)
            for entry in manifest.entries
            if entry.version in versions[entry.setting]
        ]
        return latest_first[0].model_copy(update={"entries": entries})

    def _versions(self) -> dict[tuple[object, ...], set[str]]:
        versions: dict[tuple[object, ...], set[str]] = {}
        for entry in self.entries:
            versions.setdefault(entry.setting, set()).add(entry.version)
        return versions


def as_file_name(name: str) -> str:
    plain = re.sub(r"[^\w-]+", "_", name)
    return plain.encode()[:LONGEST_FILE_NAME].decode(errors="ignore")


@contextmanager
def damaged(source: object) -> Iterator[None]:
    """Explain an error in reading a sweep's list of runs from `source`."""
    try:
        yield
    except UserError:
        raise
    except (ValueError, KeyError, TypeError):
        raise UserError(
            f"{source} is damaged, so there is no telling which runs the sweep has.\n"
            "Run the sweep's command again, which writes it anew and reuses the runs."
        ) from None


def _digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()
