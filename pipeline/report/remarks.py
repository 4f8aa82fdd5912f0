"""What a reader of the table should know: the runs' warnings, and what is not shown."""

from pipeline.config.layout import Figure, Layout, mentions, unknown_names
from pipeline.config.metrics import METRICS, is_own, needs_target
from pipeline.report.results import Result, swept_keys
from pipeline.report.words import spelled
from pipeline.runtime.console import counted


def remarks_on_runs(results: list[Result]) -> list[str]:
    """The lines that go under the table. `results` may hold settings without runs."""
    runs = {run.id for result in results for run in result.runs}
    remarks = []
    # Two parts can hold the same setting, and so the same runs.
    old = {frozenset(run.id for run in r.runs): r.old_code_runs for r in results}
    if any(old.values()):
        remarks.append(
            f"{sum(old.values())} of {counted(len(runs), 'run was', 'runs were')} "
            "finished by other code, and count because of accept_old_code=true."
        )
    # For each warning, the runs that have it, and their rows.
    warned: dict[str, list[tuple[str, Result]]] = {}
    for row in results:
        for seed, fate in row.lacking.items():
            name = f"{row.choices} {seed}"
            runs.add(name)
            note = f"{fate}, and left out. The means are over the other seeds."
            warned.setdefault(note, []).append((name, row))
        for run in row.runs:
            for note in run.notes:
                warned.setdefault(note, []).append((run.id, row))
    for note, found in warned.items():
        of_all = counted(len(runs), "run")
        remarks.append(f"warning ({len(dict(found))} of {of_all}): {note}")
        remarks += _named_rows([row for _, row in found], results)
    if empty := [result for result in results if not result.runs]:
        remarks.append("warning: A setting with no finished run has no row.")
        remarks += _named_rows(empty, results)
    return remarks


def remarks_on_layout(
    results: list[Result], layout: Layout, parts: set[str]
) -> list[str]:
    """A warning for each thing that the experiment asks to see, and cannot."""
    logged = {metric for result in results for metric in result.metrics}
    keys = {key for result in results for key in result.params | result.choices}
    remarks = unknown_names(layout, keys, parts, logged)

    asked = dict.fromkeys(name for name, _, _ in mentions(layout))
    metrics = [name for name in asked if name in METRICS or is_own(name)]
    absent = [name for name in metrics if name not in logged and not needs_target(name)]
    if absent:
        remarks.append(
            f"No run of this sweep logged {', '.join(absent)}, so the report goes "
            "without. docs/reference.md says which runs log what."
        )
    has_matrices = any(r.stored("evaluation.matrices") == "True" for r in results)
    for name, figure in layout.figures.items():
        if figure.kind != "lines":
            remarks += _remarks_on_matrices(name, figure, has_matrices)
    return remarks


def _remarks_on_matrices(name: str, figure: Figure, has_matrices: bool) -> list[str]:
    remarks = []
    if not has_matrices:
        remarks.append(
            f"The figure {name} needs matrices, which these runs did not store. "
            "Add evaluation.matrices=true."
        )
    if figure.rows or figure.columns or figure.colour or figure.dashed:
        remarks.append(
            f"The figure {name} shows one setting below the other. Its rows, columns, "
            "colour and dashed apply only to kind=lines, and can be removed."
        )
    return remarks


def _named_rows(rows: list[Result], results: list[Result]) -> list[str]:
    """A line that names exactly these `rows` among the `results`, if there are several.

    "k=15; noise=sign k=30" means every row with k=15, and those with both of the rest.
    """
    if len(results) == 1:
        return []
    keys = ["part", *swept_keys(results)]
    others = set(results) - set(rows)
    names: list[dict[str, str]] = []
    for row in dict.fromkeys(rows):
        if any(map(row.matches, names)):
            continue
        name = {key: row.label(key) for key in keys}
        for key in reversed(keys):
            shorter = {kept: value for kept, value in name.items() if kept != key}
            if not any(other.matches(shorter) for other in others):
                name = shorter
        names.append(name)
    return [f"  Rows: {'; '.join(map(spelled, names)) or 'all'}"]
