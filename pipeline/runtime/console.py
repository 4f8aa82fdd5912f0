"""Messages to the user. Standard output is kept for the tables."""

import sys
from collections.abc import Sequence


def say(text: str) -> None:
    print(text, file=sys.stderr)


def warn(text: str) -> None:
    say(f"warning: {text}")


def counted(count: int, one: str, several: str = "") -> str:
    """Such as "1 run" and "2 runs", or "1 run is" and "2 runs are"."""
    if count == 1:
        return f"1 {one}"
    return f"{count} {several or one + 's'}"


def listing(items: Sequence[str], most: int = 10) -> str:
    """The first `most` items, and a count of the rest."""
    shown = ", ".join(items[:most])
    if len(items) > most:
        return f"{shown} and {len(items) - most:,} more"
    return shown
