"""One `key=value` of a command line or an experiment file, and the values it takes."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

from hydra.core.override_parser.types import (
    ChoiceSweep,
    Glob,
    Override,
    Quote,
    QuotedString,
    Sweep,
)
from hydra.errors import HydraException

from pipeline.config.hydra_private import parser_with_range
from pipeline.config.keys import escaped, unescaped
from pipeline.config.mistakes import OPTUNA_ADVICE
from pipeline.runtime.errors import UserError

MOST_RUNS = 1_000_000

# Keys whose values come from the user's file system or file, and may hold any sign.
FREE_TEXT = ("dataset.path", "dataset.target", "dataset.sheet")
COLUMN_LISTS = ("dataset.features", "dataset.drop", "dataset.categorical")

_PLAIN_WORD = re.compile(r"[A-Za-z_/][\w./-]*", re.ASCII)
_NUMBER = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?(e[-+]\d+)?", re.ASCII)
_RESERVED_WORDS = ("null", "true", "false", "inf", "nan")

# Where several values without -m may have been meant as one list.
LIST_KEYS = (
    "seed",
    "training.lr",
    "model.hidden",
    "dataset.hidden",
    "dataset.missing",
    "dataset.drop",
    "dataset.categorical",
    "experiment.columns",
)


@dataclass(frozen=True)
class Choice:
    """One value of one key."""

    key: str
    text: str  # the value in Hydra's syntax
    value: Any
    prefix: str = ""  # "+" or "++" adds the key, and "~" removes it

    @property
    def override(self) -> str:
        if self.prefix == "~" and not self.text:
            return f"~{self.key}"
        return f"{self.prefix}{self.key}={self.text}"

    @property
    def label(self) -> str:
        """The value as a table or a run's name shows it."""
        if self.value is None or isinstance(self.value, bool):
            return _as_typed(self.value)
        if isinstance(self.value, str):
            return unescaped(self.value)
        return self.text


Axis = tuple[Choice, ...]  # all the values that one key takes in a grid
OptionsOf = Callable[[str], list[str]]  # a group's options, for glob(...)


def key_of(override: str) -> str:
    return override.partition("=")[0].lstrip("+~")


def typed_axis(
    override: str, sweep: bool = True, options_of: OptionsOf = lambda group: []
) -> Axis:
    """Each value of the override. Several are allowed only in a `sweep`."""
    key = key_of(override)
    prefix = override[: len(override) - len(override.lstrip("+~"))]
    text = override.partition("=")[2]
    texts = _split(override, options_of)
    if _is_raw_text(key, text, texts, sweep):
        return (Choice(key, text, escaped(text), prefix),)
    if not texts:
        raise _unreadable(override)
    if len(texts) > 1 and not sweep:
        remedy = "Add -m to sweep over them"
        if key in LIST_KEYS:
            remedy += f", or write a list as '{key}=[{text}]'"
        raise UserError(f"{override} has several values.\n{remedy}.")
    return tuple(Choice(key, one, _value(key, one), prefix) for one in texts)


def as_override(key: str, value: Any) -> str:
    """For a value in an experiment's grid, where a string such as `"2,4"` sweeps."""
    return f"{key}={_as_typed(value)}"


def override_for(key: str, value: Any) -> str:
    """The `key=value` that sets exactly this value."""
    if key not in FREE_TEXT:  # where quotes are enough
        value = escaped(value)
    return f"{key}={_as_typed(value, quoting=True)}"


def refuse_if_too_many(count: int, subject: str, things: str) -> None:
    if count > MOST_RUNS:
        raise UserError(
            f"{subject} {count:,} {things}, but a sweep may have {MOST_RUNS:,} runs at "
            "most.\nGive fewer values or seeds."
        )


@cache
def _parsed(override: str) -> Override | None:
    try:
        return parser_with_range(_range).parse_overrides([override])[0]
    except (HydraException, ValueError, AssertionError) as error:
        cause = error.__cause__
        while cause and not isinstance(cause, UserError):  # as `_range` raises
            cause = cause.__cause__
        if cause:
            raise cause from None
        return None


def _split(override: str, options_of: OptionsOf) -> list[str]:
    """The text of each value. There is none if Hydra cannot read the override."""
    parsed = _parsed(override)
    if parsed is None:
        return []
    if not parsed.is_sweep_override():
        return [override.partition("=")[2]]
    if parsed.is_interval_sweep():
        raise UserError(
            f"{override} is a range to search, but gradcov runs grids.\n"
            f"List the values. {OPTUNA_ADVICE}"
        )
    pattern = parsed.value()
    if isinstance(pattern, Glob):
        return _matches(override, pattern, options_of)
    return list(parsed.sweep_string_iterator())


def _range(start: float, stop: float | None = None, step: float = 1) -> ChoiceSweep:
    """`range(...)` spelled out, in the decimals that were typed: three tenths are 0.3.

    Hydra's own gives 0.30000000000000004, and its `sort` turns 7, 4, 1 into 3, 6, 9.
    """
    ends = (0, start, step) if stop is None else (start, stop, step)
    exact = [Fraction(str(number)) for number in ends]
    scale = math.lcm(*(number.denominator for number in exact))
    first, last, stride = (int(number * scale) for number in exact)
    refuse_if_too_many(-((first - last) // stride), "A range has", "values")

    numbers: list[Any] = list(range(first, last, stride))
    if any(isinstance(number, float) for number in ends):
        numbers = [number / scale for number in numbers]
    return ChoiceSweep(list=numbers, simple_form=True)


def _matches(override: str, pattern: Glob, options_of: OptionsOf) -> list[str]:
    group = key_of(override).removesuffix(".name")
    options = options_of(group)
    if not options:
        raise UserError(
            f"{override} needs a group, such as noise or dataset.\nList the values."
        )
    if not pattern.filter(options):
        raise UserError(
            f"{override} matches nothing.\nChoose from {', '.join(options)}."
        )
    return pattern.filter(options)


def _is_raw_text(key: str, text: str, texts: list[str], sweep: bool) -> bool:
    """Whether the user wrote a name as their file spells it, not in Hydra's syntax."""
    if not text:
        return False
    if key == "note" or key.startswith("tags."):  # one text, whatever commas it has
        return len(texts) != 1
    if key not in FREE_TEXT:
        return False
    if not texts or (len(texts) > 1 and not sweep):
        return True
    is_quoted = all(one.startswith(("'", '"', "[")) for one in texts)
    return not is_quoted and ("${" in text or "\\" in text)


def _value(key: str, text: str) -> Any:
    if _NUMBER.fullmatch(text):  # the parser would take minutes over a long range
        return int(text) if text.lstrip("-").isdigit() else float(text)
    parsed = _parsed(f"key={text}")
    if parsed is None:
        raise _unreadable(f"{key}={text}")
    value = _without_sweeps(parsed.value(), f"{key}={text}")
    if key in FREE_TEXT:
        return escaped(value)
    if key in COLUMN_LISTS and re.search("['\"]", text):
        # Quotes make `${a}` a column's name, but `\${a}` and `${oc.env:A}` keep the
        # meanings that they have anywhere else.
        keeps_its_meaning = "\\${" in text or "${oc." in text
        if not keeps_its_meaning:
            return escaped(value)
    return value


def _without_sweeps(value: Any, override: str) -> Any:
    """Hydra leaves the `range(3)` in `[range(3)]` as an object. We spell it out."""
    if isinstance(value, Sweep | Glob):
        raise UserError(
            f"{override} has a sweep inside its value.\n"
            "Write each whole value, as in key=[1,2],[1,3]."
        )
    if isinstance(value, dict):
        return {key: _without_sweeps(child, override) for key, child in value.items()}
    if not isinstance(value, list):
        return value
    items: list[Any] = []
    for item in value:
        if isinstance(item, ChoiceSweep) and item.simple_form:  # a range, and no choice
            items += item.list
        else:
            items.append(_without_sweeps(item, override))
    return items


def _as_typed(value: Any, quoting: bool = False) -> str:
    """In Hydra's syntax. Without `quoting`, a string is taken to be in it already."""
    if isinstance(value, list):
        return "[" + ",".join(_as_typed(child, quoting) for child in value) + "]"
    if isinstance(value, dict):
        pairs = [f"{key}:{_as_typed(child, quoting)}" for key, child in value.items()]
        return "{" + ",".join(pairs) + "}"
    if value is None:
        return "null"
    if isinstance(value, bool):
        return str(value).lower()
    if not quoting or not isinstance(value, str):
        return str(value)
    if _PLAIN_WORD.fullmatch(value) and value.lower() not in _RESERVED_WORDS:
        return value
    return QuotedString(value, Quote.double).with_quotes()


def _unreadable(override: str) -> UserError:
    if "=" in override:
        remedy = "A list is [a,b], and text with other signs needs quotes: key='\"é\"'."
    else:
        remedy = "Write key=value, such as k=50, or a command, such as report or list."
    return UserError(f"Cannot read {override!r}.\n{remedy}")
