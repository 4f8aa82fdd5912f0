"""From the names and positions that the user types to columns."""

import difflib
import re
from collections.abc import Callable
from dataclasses import dataclass

from pipeline.data.file.cells import tidy
from pipeline.data.file.options import ColumnOptions, Keys, as_list
from pipeline.data.file.raw_table import RawTable
from pipeline.runtime.console import listing
from pipeline.runtime.errors import UserError


def _squeezed(name: str) -> str:
    return re.sub(r"[\s_]|^# ", "", name.casefold()).strip("'")


# From strict to lenient: the first spelling that finds a column decides.
SPELLINGS: tuple[Callable[[str], str], ...] = (str, str.casefold, _squeezed)


@dataclass(frozen=True)
class Roles:
    """The positions of the columns that the user has named."""

    targets: list[int]
    chosen: set[int]  # as features
    dropped: set[int]  # by name, or by not being among the chosen
    categorical: set[int]


def assign_roles(raw: RawTable, options: ColumnOptions) -> Roles:
    targets = _select(raw, options.target, "target")
    if not targets:
        raise UserError("dataset.target is empty. Give it a column's name or position.")

    def besides_targets(keys: Keys | None, option: str) -> set[int]:
        positions = set(_select(raw, keys, option))
        for position in positions.intersection(targets):
            name = raw.names[position]
            raise UserError(f"{name!r} is the target. Remove it from dataset.{option}.")
        return positions

    chosen = besides_targets(options.features, "features")
    dropped = besides_targets(options.drop, "drop")
    if options.features is not None:
        dropped |= set(range(len(raw.names))) - chosen
    categorical = besides_targets(options.categorical, "categorical")
    return Roles(targets, chosen, dropped, categorical)


def _select(raw: RawTable, keys: Keys | None, option: str) -> list[int]:
    """The columns' positions in the order given, each once."""
    positions = []
    for key in as_list(keys):
        positions += _find(raw, tidy(str(key)), option)
    return list(dict.fromkeys(positions))


def _find(raw: RawTable, key: str, option: str) -> list[int]:
    named = _by_name(raw, key)
    if not named and key.startswith("name:"):
        named = _by_name(raw, key.removeprefix("name:"))
    if len(named) > 1:
        raise UserError(
            f"{len(named)} columns are called {key!r}. Give dataset.{option} a "
            f"position instead: {' or '.join(map(str, named))}."
        )
    numbered = _by_position(raw, key)
    if named and numbered and named != numbered:
        raise UserError(
            f"{key} is the name of one column and the position of another, "
            f"{raw.names[numbered[0]]!r}. "
            f"Write dataset.{option}=name:{key} or dataset.{option}=position:{key}."
        )
    found = named or numbered or _by_group(raw, key)
    if not found:
        raise _no_such_column(raw, key, option)
    return found


def _by_name(raw: RawTable, key: str) -> list[int]:
    for spell in SPELLINGS:
        wanted = spell(key)
        found = [index for index, name in enumerate(raw.names) if spell(name) == wanted]
        if found:
            return found
    return []


def _by_position(raw: RawTable, key: str) -> list[int]:
    count = len(raw.names)
    number = re.fullmatch(r"(?:position:)?(-?[0-9]+)", key)
    if number and -count <= int(number[1]) < count:
        return [int(number[1]) % count]
    return []


def _by_group(raw: RawTable, key: str) -> list[int]:
    for group, members in raw.groups.items():
        if group.casefold() == key.casefold():
            return [raw.names.index(tidy(member)) for member in members]
    return []


def _no_such_column(raw: RawTable, key: str, option: str) -> UserError:
    positions = f"a position from 0 to {len(raw.names) - 1}, or -1 for the last"
    if raw.header is None:
        return UserError(
            f"there is no column {key!r}, and the file seems to have no header. "
            f"Give dataset.{option} {positions}, or set dataset.header=true."
        )
    names = {name.casefold(): name for name in raw.names}
    near = difflib.get_close_matches(key.casefold(), names)
    if not near:
        near = [name for name in names if key.casefold() in name]
    if near:
        offer = f"Did you mean {listing([repr(names[name]) for name in near], 3)}?"
    else:
        offer = f"The columns are {listing(raw.names)}."
    return UserError(
        f"there is no column {key!r}. {offer} "
        f"Give dataset.{option} a name, or {positions}."
    )
