"""Print a sweep's table, write it and the figures, and attach all to its summary."""

import hashlib
import json
import sys
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

from pipeline.report import formats
from pipeline.report.figures.usual import usual_figures
from pipeline.report.findings import (
    ANALYSIS_FILES,
    analysis_files,
    findings_of,
    summary_of,
)
from pipeline.report.manifest import Manifest
from pipeline.report.remarks import remarks_on_layout, remarks_on_runs
from pipeline.report.results import Result, load_results, swept_keys
from pipeline.report.studies import Study, studies_of
from pipeline.report.tables import full_table, shown_tables
from pipeline.report.words import listed
from pipeline.runtime.console import warn
from pipeline.tracking.names import MANIFEST
from pipeline.tracking.records import RunKey, StoredRun
from pipeline.tracking.store import Store

FIGURES = "figures.json"  # which figures a folder holds, and what they were drawn from
LONGEST_DESCRIPTION = 4500  # MLflow cuts a run's description at 5,000 characters


def publish(
    store: Store,
    manifest: Manifest,
    folder: Path,
    *,
    reuse_figures: bool = False,
    summary: bool = True,
    runs: Sequence[StoredRun] = (),
) -> set[RunKey]:
    """Report the sweep. Returns the version and seed of each run that is missing.

    The table is printed first, so that nothing that fails later can lose it. With
    `reuse_figures`, figures in `folder` that would come out the same are kept. Without
    `summary`, nothing is written to the store. `runs` are the sweep's stored ones, if
    the caller has just read them.
    """
    settings, missing = load_results(store, manifest, runs)
    results = [setting for setting in settings if setting.runs]
    if not results:
        return missing
    tables = shown_tables(results, manifest)
    remarks = remarks_on_runs(settings)
    _print("", *map(formats.as_text, tables), *remarks)
    parts = {entry.part for entry in manifest.entries}
    _warn_of_each(remarks_on_layout(results, manifest, parts))
    studies, findings, files = _analysis(results, manifest)
    if findings:
        _print("\n- ".join(findings))

    markdown = [formats.as_markdown(table) for table in tables]
    markdown += [f"{formats.markdown_text(remark.strip())}\n" for remark in remarks]
    texts = {
        "table.csv": formats.as_csv(full_table(results, manifest)),
        "table.md": "\n".join(markdown),
        "table.tex": "\n".join(map(formats.as_latex, tables)),
        MANIFEST: manifest.model_dump_json(),
    }
    written_to = _write(texts | files, folder)
    if written_to is None:
        return missing
    folder = written_to
    images = _figures(results, manifest, studies, folder, reuse_figures)
    names = ["table.csv", *images, *list(files)[:1]]
    print(f"Report in {folder}: {', '.join(names)}.", flush=True)
    if not summary:
        return missing

    description = "\n- ".join(map(formats.markdown_text, findings))
    if len(description + texts["table.md"]) > LONGEST_DESCRIPTION:
        description += "\n\nThe table and figures are under Artifacts."
    else:
        description += f"\n\n{texts['table.md']}"
    by_id = {run.id: run for result in results for run in result.runs}
    where_to_look = store.summarise(
        manifest.name,
        manifest.label,
        folder,
        description.lstrip(),
        keys=swept_keys(results),
        figure=images[0] if images else None,
        runs=list(by_id.values()),
    )
    print(where_to_look, flush=True)
    return missing


def _print(*lines: str) -> None:
    text = "\n".join(lines).rstrip()
    if "utf" not in str(sys.stdout.encoding).lower():
        text = text.replace("−", "-")
    print(f"{text}\n", flush=True)


def _analysis(
    results: list[Result], manifest: Manifest
) -> tuple[list[Study], list[str], dict[str, str]]:
    """The studies, the lines that sum them up, and their files' contents by name."""
    try:
        studies = studies_of(results, manifest)
        findings = findings_of(studies)
        return studies, summary_of(findings, studies), analysis_files(findings, studies)
    except Exception as error:  # the runs and the table matter more
        warn(f"The analysis failed: {error!r}. The runs and the table are unharmed.")
        return [], [], {}


def _write(texts: dict[str, str], folder: Path) -> Path | None:
    """Write to `folder`, or else to a temporary one. Returns the one that took it."""
    try:
        return _write_into(folder, texts)
    except OSError as error:
        warn(f"Cannot write the report to {folder}: {error.strerror}.")
    try:
        return _write_into(Path(tempfile.mkdtemp(prefix=f"{folder.name}-")), texts)
    except OSError as error:
        warn(
            f"Nor to a temporary folder: {error.strerror}. The runs are in the "
            "store. Make room, and repeat this command to get the files."
        )
    return None


def _write_into(folder: Path, texts: dict[str, str]) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    for name in ANALYSIS_FILES:  # so that none outlives the runs that it was about
        (folder / name).unlink(missing_ok=True)
    for name, text in texts.items():
        (folder / name).write_text(text, encoding="utf-8", newline="")
    return folder


def _figures(
    results: list[Result],
    manifest: Manifest,
    studies: list[Study],
    folder: Path,
    reuse: bool,
) -> list[str]:
    """Bring the folder's figures up to date. Returns the names of their PNG files."""
    usual = usual_figures(results)
    if not manifest.figures and not usual:
        return []
    wanted = _fingerprint(results, manifest)
    try:
        record = json.loads((folder / FIGURES).read_text(encoding="utf-8"))
        names = [Path(name).name for name in record["names"]]
        is_current = reuse and record["fingerprint"] == wanted
    except (OSError, ValueError, TypeError, KeyError):
        names = []
        is_current = False
    files = [folder / f"{name}.{kind}" for name in names for kind in ("png", "pdf")]
    if not (is_current and all(map(Path.is_file, files))):
        # matplotlib is slow to import.
        from pipeline.report.figures.draw import draw_figures

        for outdated in [folder / FIGURES, *files]:
            with suppress(OSError):
                outdated.unlink()
        slopes = manifest.analysis.slopes
        names, problems = draw_figures(
            manifest.figures, results, folder, slopes, studies
        )
        # The usual figures stand in where no named one has anything to show.
        if set(names) & set(manifest.figures):
            usual = {name: usual[name] for name in usual if name.startswith("own")}
        usual = {name: usual[name] for name in usual if name not in names}
        more_names, more_problems = draw_figures(usual, results, folder, slopes)
        names = sorted(names + more_names, key=lambda name: name == "effects")
        problems += more_problems + [text for r in results for text in r.unreadable]
        _warn_of_each(problems)
        # After a problem the next sweep draws again, to find it mended or tell again.
        record = {"names": names, "fingerprint": "" if problems else wanted}
        with suppress(OSError):
            (folder / FIGURES).write_text(json.dumps(record), encoding="utf-8")
    absent = [name for name in manifest.figures if name not in names]
    if absent:
        warn(
            f"The report has no figure {listed(absent)}. A panel needs runs that "
            "have its x and y, and curves over epochs need training."
        )
    return [f"{name}.png" for name in names]


def _fingerprint(results: list[Result], manifest: Manifest) -> str:
    """Changes with the runs, the layout, gradcov's code and matplotlib."""
    runs = [(run.id, sorted(run.metrics.items())) for r in results for run in r.runs]
    sources = f"{manifest.model_dump_json()} {runs} {version('matplotlib')}"
    digest = hashlib.sha256(sources.encode())
    for path in sorted(Path(__file__).parents[1].rglob("[!.]*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def _warn_of_each(warnings: list[str]) -> None:
    for warning in dict.fromkeys(warnings):
        warn(warning)
