"""What a sweep shows beyond doubt, in sentences, and the analysis's files."""

import math

import pandas as pd

from pipeline.analysis import compare
from pipeline.report import formats
from pipeline.report.results import derived_keys, swept_keys
from pipeline.report.studies import Row, Study
from pipeline.report.tables import Table
from pipeline.report.words import heading, listed, spelled

KINDS = ("intervals", "comparisons", "slopes", "shares")
ANALYSIS_FILES = ("analysis.md", "analysis.tex", *(f"{kind}.csv" for kind in KINDS))
FALSE_ALARMS = 0.05  # of the sweeps in which nothing matters, at most so many find any
MOST_PRINTED = 5
NEGLIGIBLE = 1e-4  # of the metric's size. Rounding alone can make such a difference
ESTIMATES = ("centre", "effect", "slope")
FORMS = {"share": ".1%", "p": ".2g", "seeds": "d", "seeds_needed": ".0f", "remark": ""}
HOW_TO_READ = (
    "Brackets hold 95% intervals over seeds, and comparisons are paired by seed. p is "
    "adjusted by Holm's rule within its table. To allow for the number of tables too, "
    "an effect is clear, and a finding, only if p is below {level:.2g}. The seeds "
    "needed are for 80% power at the effect that was seen."
)


def findings_of(studies: list[Study]) -> list[str]:
    """At most one for each key of a study. Which key matters most comes first."""
    level = _level(studies)
    by_metric: dict[str, list[str]] = {}
    for study in studies:
        of_keys = {key: _about_key(study, key, level) for key in study.keys}
        sentences = by_metric.setdefault(study.metric, [])
        sentences += filter(None, of_keys.values())
        if study.shares:
            ranked = sorted(study.keys, key=lambda key: -study.shares[key])
            if of_keys[ranked[0]]:
                sentences.insert(0, _about_shares(study, ranked))
    # The metrics take turns, so that each is among the first few.
    turns = [pair for sentences in by_metric.values() for pair in enumerate(sentences)]
    return [sentence for _, sentence in sorted(turns, key=lambda pair: pair[0])]


def summary_of(findings: list[str], studies: list[Study]) -> list[str]:
    """The lines to print. There are none where nothing was compared."""
    if findings:
        title = "Findings, with 95% intervals over seeds. analysis.md has the rest:"
        return [title, *findings[:MOST_PRINTED]]
    if any(len(study.tables) > 1 for study in studies):
        return ["These seeds show no clear effect. analysis.md says how many would."]
    return []


def analysis_files(findings: list[str], studies: list[Study]) -> dict[str, str]:
    """The contents of the analysis's files, by name."""
    text = formats.markdown_text
    how_to_read = HOW_TO_READ.format(level=_level(studies))
    markdown = ["# Analysis", how_to_read, *(f"- {text(one)}" for one in findings)]
    latex = ["% The tables of analysis.md."]
    records: dict[str, list[Row]] = {}
    keys = {key: "" for study in studies for key in [*study.where, *study.keys]}
    for study in studies:
        about = {"metric": study.metric, "log": study.log, **keys, **study.where}
        markdown += [f"## {text(study.title)}", *map(text, study.remarks)]
        for kind, caption, rows in study.tables:
            table = _shown(rows, study)
            markdown += [text(caption), formats.as_markdown(table).rstrip()]
            latex += [
                f"% {text(study.title)}. {text(caption)}",
                formats.as_latex(table),
            ]
            records.setdefault(kind, []).extend(about | row for row in rows)
    files = {
        "analysis.md": "\n\n".join(markdown) + "\n",
        "analysis.tex": "\n".join(latex),
    }
    return files | {f"{kind}.csv": formats.as_csv(records[kind]) for kind in records}


def _level(studies: list[Study]) -> float:
    """What p must be below for a finding."""
    tests = sum("p" in rows[0] for study in studies for _, _, rows in study.tables)
    return FALSE_ALARMS / max(tests, 1)


def _about_key(study: Study, key: str, level: float) -> str:
    """Its power law if it clearly has one, and otherwise its largest clear effect."""
    scale = study.runs[study.metric].abs().max()

    def size(row: Row) -> float:
        if "slope" in row:
            return abs(row["slope"]) if row["straight"] else 0
        return abs(math.log(row["effect"]) if study.log else row["effect"] / scale)

    rows = [row for _, _, rows in study.tables for row in rows if row.get("key") == key]
    clear = [row for row in rows if row["p"] < level and size(row) > NEGLIGIBLE]
    if not clear:
        return ""
    row = max(clear, key=lambda row: ("slope" in row, size(row)))
    name = _name(study)
    if "slope" in row:
        verb = "falls" if row["slope"] < 0 else "rises"
        text = f"{name} {verb} as {key}^{_estimate(row)} for {row['range']}"
    else:
        relation = "is {} times" if study.log else "differs by {} from"
        text = f"With {key}={row[key]}, {name} {relation.format(_estimate(row))}"
        text += f" that with {row['baseline']}"

    # With the settings for which it holds, and all that might mislead.
    others = {other: row[other] for other in study.others(key)}
    text += _at(study.where | others)
    text += f" ({row['remark']})." if row["remark"] else "."
    if (count := sum(other.keys() == row.keys() for other in rows)) > 1:
        text += f" It is the largest clear one of {count} such effects."
    compared = [result for result in study.settings.values() if result.matches(others)]
    moving = [
        other
        for other in [*swept_keys(compared), *derived_keys(compared)]
        if other not in study.idle_keys and not f"{other}.".startswith(f"{key}.")
    ]
    return f"{text} Varying too: {', '.join(moving)}." if moving else text


def _about_shares(study: Study, ranked: list[str]) -> str:
    """Two keys are ranked by a paired comparison of their variance within each seed."""
    first, second = ranked[:2]
    values = study.runs[study.metric]
    if study.log:
        values = values.map(math.log)
    variances = {}
    for key in (first, second):
        means = values.groupby([study.runs["seed"], study.runs[key]]).mean()
        variances[key] = means.groupby("seed").var(ddof=0)
    table = pd.concat(variances, names=["key"]).reset_index(name="variance")
    if compare(table, "variance", "key", baseline=second)["low"].item() <= 0:
        first = f"{first} or {second}"

    shares = [f"{term} {study.shares[term]:.0%}" for term in [*ranked, "seeds"]]
    return (
        f"{first} matters most for {_name(study)}{_at(study.where)}. Shares of "
        f"variance over the ranges swept, apart from interactions: {listed(shares)}."
    )


def _shown(rows: list[Row], study: Study) -> Table:
    """The columns that people read, without any that is empty."""
    table: Table = []
    for name in [*study.keys, "term", *ESTIMATES, *FORMS]:
        if name not in rows[0]:
            continue
        if name in ESTIMATES:
            cells = [_estimate(row) for row in rows]
        else:
            cells = [format(row[name], FORMS.get(name, "")) for row in rows]
        table.append((name, ["" if cell == "nan" else cell for cell in cells]))
    return [(name, cells) for name, cells in table if any(cells)]


def _estimate(row: Row) -> str:
    """As in "0.52 (0.41 to 0.66)", with the digits that keep them apart, and from 1."""
    numbers = [row[name] for name in (*ESTIMATES, "low", "high") if name in row]
    different = {*numbers, 1}
    digits = 2
    while digits < 5 and len({f"{one:.{digits}g}" for one in different}) < len(
        different
    ):
        digits += 1
    rounded = (float(f"{number:.{digits}g}") for number in numbers)
    centre, low, high = (f"{number:zg}".replace("-", "−") for number in rounded)
    return centre if low == "nan" else f"{centre} ({low} to {high})"


def _name(study: Study) -> str:
    return "r" if study.metric == "error/r" else heading(study.metric)


def _at(values: dict[str, str]) -> str:
    return f", at {spelled(values)}" if values else ""
