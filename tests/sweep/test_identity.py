import csv
import re
import sys
from pathlib import Path

import numpy as np
import pytest

from pipeline.sweep.version import package
from tests.support import stored_runs
from tests.sweep.support import QUICK, Forked, output_of, run_ids, started, upgrade


def write_table(name, seed):
    np.savetxt(
        name,
        np.random.default_rng(seed).normal(size=(400, 3)),
        delimiter=",",
        header="a,b,y",
        comments="",
    )


def on_table(name, *more):
    Forked(
        "dataset=file",
        f"dataset.path={name}",
        "dataset.target=y",
        "batch_size=16",
        "training.epochs=1",
        *more,
    ).ended()


def test_data_counts_by_its_content_and_a_report_never_mixes_versions(gradcov):
    write_table("table.csv", 0)
    on_table("table.csv", "seed=[0,1]")
    old = run_ids()
    Path("table.csv").rename("moved.csv")
    on_table("moved.csv", "seed=[0,1]", "experiment.name=other")
    assert run_ids() == old

    write_table("table.csv", 1)
    on_table("table.csv", "seed=0")
    on_table("table.csv", "seed=2")
    new = [
        run.data.metrics["error/r"]
        for run in stored_runs()
        if run.info.run_id not in old
    ]
    assert len(new) == 2
    folder = (
        gradcov("report", "sweep", "--all")
        .stdout.partition("Report in ")[2]
        .partition(":")[0]
    )
    (row,) = csv.DictReader(Path(folder, "table.csv").read_text().splitlines())
    assert any(
        text and float(text) == pytest.approx(np.mean(new))
        for key, text in row.items()
        if "error/r" in key
    )


@pytest.mark.parametrize("launcher", ["basic", "parallel"])
def test_a_finished_sweep_on_generated_data_needs_no_torch(gradcov, launcher):
    table = gradcov(*QUICK, "noise.std=2,4").stdout
    script = (
        "import sys; from pipeline.cli import main;"
        "import pipeline.report.publish as p;"
        "p.usual_figures = lambda settings: {};"
        "assert main(sys.argv[1:]) == 0; assert 'torch' not in sys.modules"
    )
    command = [sys.executable, "-c", script]
    grid = (*QUICK, "noise.std=2,4", f"hydra/launcher={launcher}")
    with started(*grid, command=command) as again:
        output = output_of(again)
    assert "2 of 2 runs are finished" in output
    assert table.strip() in output


def test_what_is_remembered_of_a_setting_lapses_with_any_edit(gradcov, monkeypatch):
    gradcov(*QUICK)
    upgrade(monkeypatch)
    assert "0 of 1 run is finished" in gradcov(*QUICK).stderr


def test_every_module_that_a_job_loads_is_hashed(project):
    script = (
        "import sys, pipeline.job;"
        "print(*(module.__file__ for name, module in list(sys.modules.items())"
        " if name.startswith('pipeline.')))"
    )
    with started(command=[sys.executable, "-c", script]) as process:
        files = [Path(file).resolve() for file in output_of(process).split()]
    modules = {file.relative_to(package.PACKAGE).as_posix() for file in files}
    assert "job.py" in modules
    without_numbers = {
        "config/__init__.py",
        "config/keys.py",  # for the messages of mistakes.py
        "config/mistakes.py",
        "runtime/console.py",
        "runtime/errors.py",
    }
    assert {name for name in modules if not package.computes(name)} <= without_numbers


@pytest.mark.parametrize(
    ("module", "counts"),
    [
        ("curvature/new/deeper/one.py", True),
        ("brand_new/one.py", True),
        ("reporter.py", True),
        ("runtime/one.py", True),
        ("report/figures/one.py", False),
        ("analysis/one.py", False),
    ],
)
def test_a_new_module_is_hashed_wherever_it_is_put(module, counts, monkeypatch):
    before = package.package_code()
    sources = package._sources_at_start() | {module: b"x = 1"}
    monkeypatch.setattr(package, "_sources_at_start", lambda: sources)
    assert (package.package_code.__wrapped__() != before) == counts


def test_a_process_refuses_to_go_on_after_an_edit_of_gradcov(gradcov, monkeypatch):
    sources = package._sources_at_start() | {"job.py": b"x = 1"}
    monkeypatch.setattr(package, "_read_sources", lambda: sources)
    assert "job.py has changed" in gradcov(*QUICK, status=2).stderr


def test_a_job_refuses_code_that_changed_after_it_was_planned(gradcov, monkeypatch):
    def upgraded_meanwhile():
        upgrade(monkeypatch)
        return {}

    monkeypatch.setattr("pipeline.sweep.run.provenance", upgraded_meanwhile)
    assert "differs from what was submitted" in gradcov(*QUICK, status=1).stderr
    assert not stored_runs()[0].data.metrics


def test_a_label_has_twelve_digits_and_fits_on_a_disk(gradcov):
    names = ["实验" * 60, "实验" * 60 + "二"]
    for name in names:
        gradcov(*QUICK, f"experiment.name='{name}'", f"dataset.name='{name}'")
    folders = list(Path("outputs/reports").iterdir())
    assert len(folders) == 2
    assert all(re.fullmatch("[实验]+-[0-9a-f]{12}", path.name) for path in folders)
    assert folders[0].name in gradcov("report", folders[0].name).stdout
    gradcov("report", names[0])


def test_code_has_one_hash_in_every_python():
    """Python 3.11 and 3.13 print this source differently. Both gave the hash."""
    source = b"def name(row): return f\"{row['name']:>{width}}\""
    assert package.meaning_of(source) == "740124586296f86ae315"
    other = source.replace(b">", b"<")
    assert package.meaning_of(other) != package.meaning_of(source)
