"""A sweep's summary run, and the page of the MLflow UI that answers its question.

The run holds the table, the figures and the list of runs. By itself the UI lists all
runs of an experiment, with no param and no metric. A view that is stored in a tag of
the experiment chooses the runs, their groups and columns.
"""

import hashlib
import json
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

from pipeline.tracking import names
from pipeline.tracking.connection import Connection
from pipeline.tracking.files import put_files
from pipeline.tracking.records import LONGEST_NAME, StoredRun, Summary, origin_tags
from pipeline.tracking.secrets import redacted

_FORMAT_1_STAND_IN = "The table and figures are under Artifacts."

METRICS = ("error/r", "error/r_bound", "mse/test")
# Without it the UI opens on its pages for language models, which look empty.
_WORKFLOW = "workflowType=machine_learning"
_LONGEST_VIEW = 20_000  # MLflow's limit for a tag of an experiment
_NO_PART_OF_A_SETTING = {"seed", "device"}


def found_or_made(store: Connection, name: str, label: str) -> Summary:
    with store.writing():
        if found := store.search(names.SUMMARY_TAG, [label]):
            return Summary.of(found[0])
        tags = origin_tags() | {names.SUMMARY_TAG: label, names.SWEEP_TAG: name}
        run_name = f"summary {label}"[:LONGEST_NAME]
        now = time.time_ns() // 10**6
        return Summary.of(store.create_run(store.experiment(name), run_name, now, tags))


def tags_for(
    store: Connection,
    summary: Summary,
    description: str,
    keys: Sequence[str],
    runs: Sequence[StoredRun],
) -> dict[str, str]:
    """Store the UI's view of `runs`. Returns the tags that describe and count them."""
    tags = {names.FINISHED_TAG: str(len(runs))}
    sizes = [size for run in runs for size in run.file_sizes.values()]
    tags[names.BYTES_TAG] = "" if None in sizes else str(sum(filter(None, sizes)))
    if runs:
        page = save_view(store, summary, keys, runs)
        tags[names.VIEW_TAG] = page
        if any(run.experiment_id != summary.experiment_id for run in runs):
            description += (
                "\n\nThis sweep reuses runs of other experiments. "
                f"[Show all its runs](#{page})."
            )
    return tags | _description_tags(store, summary, description)


def attach(store: Connection, summary: Summary, folder: Path) -> str:
    """Store the report's files, and end the run. Returns what to tell the user."""
    refused = put_files(store, summary, folder)
    with store.writing() as client:
        client.set_terminated(summary.id, "FINISHED")

    lines = [
        f"warning: The store refused {name} ({reason}). It is in {folder}."
        for name, reason in refused.items()
    ]
    if store.has_own_ui:
        lines.append(links(store.address, summary))
    else:
        lines.append("`gradcov ui` shows the runs.")
    return "\n".join(lines)


def _description_tags(store: Connection, summary: Summary, ours: str) -> dict[str, str]:
    """Renew gradcov's part of the description, and keep what the user wrote.

    If the user has changed or removed that part, the description is theirs alone.
    """
    description = summary.tags.get(names.DESCRIPTION_TAG, "")
    if description:
        earlier = _our_earlier_part(store, summary, description)
        if not earlier:
            return {}
        description = description.replace(earlier, ours, 1)
    return {
        names.DESCRIPTION_TAG: description or ours,
        names.TABLE_TAG: _signature(ours),
    }


def _our_earlier_part(store: Connection, summary: Summary, description: str) -> str:
    """The part of `description` that gradcov wrote, or "" if it is not there."""
    if names.TABLE_TAG in summary.tags:
        signature = summary.tags[names.TABLE_TAG]
        length = int(signature.partition(":")[0])
        for start in range(len(description) - length + 1):
            part = description[start : start + length]
            if _signature(part) == signature:
                return part
        return ""
    # Format 1 kept no signature, and its description was the table.
    candidates = [_FORMAT_1_STAND_IN]
    with suppress(OSError, UnicodeError):
        candidates.append(store.folder(summary.artifact_uri).read("table.md").decode())
    return next((text for text in candidates if text in description), "")


def _signature(text: str) -> str:
    return f"{len(text)}:{hashlib.sha256(text.encode()).hexdigest()[:12]}"


def save_view(
    store: Connection, summary: Summary, keys: Sequence[str], runs: Sequence[StoredRun]
) -> str:
    """Store the view of a sweep's `runs`. Returns its page, as a path in the UI."""
    member_tag, numbers = membership(summary.label, [run.version for run in runs])
    label = member_tag.removeprefix(names.MEMBER_PREFIX)
    _mark_members(store, member_tag, numbers, runs)

    state = _view_state(member_tag, keys, runs)
    experiments = sorted({run.experiment_id for run in runs})
    view_tag = f"mlflow.sharedViewState.{label}"
    with store.writing() as client:
        for experiment_id in experiments:  # the UI reads it from any one of them
            client.set_experiment_tag(experiment_id, view_tag, state)

    query = f"{_WORKFLOW}&viewStateShareKey={quote(label)}"
    if len(experiments) == 1:
        return f"/experiments/{experiments[0]}/runs?{query}"
    listed = quote(json.dumps(experiments, separators=(",", ":")), safe="")
    return f"/compare-experiments/s?experiments={listed}&{query}"


def links(address: str, summary: Summary | None) -> str:
    """Lines that lead to a sweep's runs and its figures in the UI at `address`."""
    ui = f"{redacted(address).rstrip('/')}/#"
    if summary is None:
        return f"Runs: {ui}/experiments?{_WORKFLOW}"
    all_runs = f"/experiments/{summary.experiment_id}/runs"
    runs = summary.tags.get(names.VIEW_TAG) or f"{all_runs}?{_WORKFLOW}"
    figures = f"{all_runs}/{summary.id}/artifacts"
    if summary.tags.get(names.FIGURE_TAG):
        figures += f"/{quote(summary.tags[names.FIGURE_TAG])}"
    return f"Runs:    {ui}{runs}\nFigures: {ui}{figures}?{_WORKFLOW}"


def membership(label: str, versions: list[str]) -> tuple[str, dict[str, str]]:
    """The tag of a sweep's runs, and its value for each version: the setting's number.

    The UI loads 100 runs at a time, and averages those that it has. Sorted by this tag,
    the seeds of a setting arrive together.
    """
    numbered = enumerate(dict.fromkeys(versions), 1)
    numbers = {version: f"{number:05}" for number, version in numbered}
    return names.MEMBER_PREFIX + label[-100:], numbers


def _mark_members(
    store: Connection,
    member_tag: str,
    numbers: dict[str, str],
    runs: Sequence[StoredRun],
) -> None:
    """These runs, and no others. Those that the sweep made were born with the tag."""
    wanted = {run.id: numbers[run.version] for run in runs}
    unmarked = [run for run in runs if run.tags.get(member_tag) != wanted[run.id]]
    if not unmarked:
        return
    for former in store.search(member_tag):
        is_marked = former.data.tags[member_tag] != names.FORMER_MEMBER
        if is_marked and former.info.run_id not in wanted:
            store.tag(former.info.run_id, {member_tag: names.FORMER_MEMBER})
    for run in unmarked:
        store.tag(run.id, {member_tag: wanted[run.id]})


def _view_state(member_tag: str, keys: Sequence[str], runs: Sequence[StoredRun]) -> str:
    """JSON, in the form that the UI's own Share button stores."""
    params = _distinguishing_params(keys, runs)
    metrics = [name for name in METRICS if any(name in run.metrics for run in runs)]
    widths = {"attributes.`Run Name`": 290}  # in pixels
    widths |= {f"metrics.`{metric}`": _metric_width(metric, runs) for metric in metrics}
    widths |= {f"params.`{param}`": 40 + 8 * len(param) for param in params}
    widths |= {"attributes.`Dataset`": 200, "attributes.`Source`": 110}
    name_column, *other_columns = widths
    state = {
        "searchFilter": f"tags.`{member_tag}` != '{names.FORMER_MEMBER}'",
        "orderByKey": f"tags.`{member_tag}`",
        "orderByAsc": True,
        "selectedColumns": other_columns,
        "columnOrder": [name_column, "runDateAndNestInfo", *other_columns],
        "columnWidths": widths,
        "runsHiddenMode": "SHOW_ALL",  # or charts would show only the first ten
        "groupBy": {
            "aggregateFunction": "average",
            "groupByKeys": [
                {"mode": "param", "groupByData": param} for param in params
            ],
        },
    }
    closed_groups = {_group_id(run, params): False for run in runs}
    text = json.dumps(state | {"groupsExpanded": closed_groups})
    if len(text) > _LONGEST_VIEW:
        return json.dumps(state)
    return text


def _metric_width(metric: str, runs: Sequence[StoredRun]) -> int:
    """The UI cuts off the end of a long number, which must not be its exponent."""
    sizes = [abs(run.metrics[metric]) for run in runs if metric in run.metrics]
    if all(1e-6 <= size < 1e7 for size in sizes):
        return 115
    return 240


def _group_id(run: StoredRun, params: list[str]) -> str:
    """The UI's name for the group that `run` falls in."""
    values = {param: run.params.get(param) or "null" for param in params}
    return ",".join(f"param.{param}.{value}" for param, value in values.items())


def _distinguishing_params(keys: Sequence[str], runs: Sequence[StoredRun]) -> list[str]:
    """The swept keys as params, and any more that it takes to tell settings apart."""
    settings = list({run.version: run.params for run in runs}.values())
    known = {param for setting in settings for param in setting}
    chosen = []
    for key in keys:
        param = key if key in known else f"{key}.name"  # as for dataset=wine
        if param in known and param not in chosen:
            chosen.append(param)

    def group_count(params: list[str]) -> int:
        return len({tuple(map(setting.get, params)) for setting in settings})

    for param in sorted(known - _NO_PART_OF_A_SETTING):
        if group_count([*chosen, param]) > group_count(chosen):
            chosen.append(param)
    return chosen or ["dataset.name"]
