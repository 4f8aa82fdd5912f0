"""What a release stored opens whole."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest
import torch
import yaml

from pipeline.curvature import HessianEstimate
from pipeline.models.mlp import MLP
from tests.release.pin import INTERRUPTED, LINEAR
from tests.release.support import BETWEEN_PROCESSORS, unpack
from tests.support import client_of, stored_runs
from tests.sweep.support import job_logs

FORMATS = sorted(path.name for path in Path(__file__).parent.glob("format*"))


@pytest.fixture(params=FORMATS)
def expected(request, project):
    return unpack(request.param, project)


def finished_runs():
    return [run for run in stored_runs() if run.info.status == "FINISHED"]


def read_csv(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


@pytest.mark.parametrize("name", ["mlp", "linear"])
def test_a_report_gives_the_stored_table(expected, gradcov, project, name):
    (summary,) = [
        run for run in stored_runs(summaries=True) if name in run.info.run_name
    ]
    stored = read_csv(
        Path(client_of().download_artifacts(summary.info.run_id, "table.csv"))
    )
    gradcov("report", name)
    (path,) = project.glob("outputs/reports/*/table.csv")
    for row, stored_row in zip(read_csv(path), stored, strict=True):
        assert stored_row.items() <= row.items()
    assert (path.parent / "r.png").exists()


def test_every_file_of_every_run_loads(expected):
    runs = finished_runs()
    assert {run.info.run_id for run in runs} == set(expected["matrices"])
    for run in runs:
        files = Path(client_of().download_artifacts(run.info.run_id, ""))
        config = yaml.safe_load((files / "config.yaml").read_text())
        model = MLP(3, 1, config["model"].get("hidden", ()), config["model"]["bias"])
        model.load_state_dict(torch.load(files / "weights.pt"))

        estimate = HessianEstimate.load(files / "estimate.pt")
        matrix = torch.tensor(
            expected["matrices"][run.info.run_id], dtype=torch.float64
        )
        estimator = config["estimator"]
        is_a_function = "_target_" in estimator
        assert estimate.structure == ("dense" if is_a_function else estimator["name"])
        torch.testing.assert_close(estimate.dense(), matrix, rtol=1e-12, atol=1e-12)
        vector = torch.ones(estimate.size, dtype=torch.float64)
        solved = estimate.solve(vector, damping=1.0)
        torch.testing.assert_close(matrix @ solved + solved, vector)

        last_point = read_csv(files / "metrics.csv")[-1]
        assert float(last_point["error/r"]) == run.data.metrics["error/r"]
        if config["evaluation"]["matrices"]:
            stored = np.load(files / "matrices.npz")["estimate"]
            np.testing.assert_allclose(stored, matrix, rtol=1e-5)


def test_sync_brings_in_the_interrupted_job(expected, gradcov, project):
    (progress,) = [
        path for path in project.rglob("progress.json") if "running" in path.read_text()
    ]
    outcomes = json.loads(progress.read_text())["outcomes"]
    assert "Ended from outside" in gradcov("sync", status=1).stderr
    killed = [run for run in stored_runs() if run.info.status == "KILLED"]
    found = {int(run.data.params["seed"]): run.data.metrics for run in killed}
    assert found == {outcome["seed"]: outcome["points"][-1][1] for outcome in outcomes}


@pytest.mark.parametrize("store", FORMATS)
def test_a_releases_runs_can_be_accepted(store, gradcov, project):
    unpack(store, project)
    printed = gradcov(*LINEAR, "accept_old_code=true").stderr
    assert "2 of 2 runs are finished" in printed


@pytest.mark.parametrize("store", FORMATS)
def test_a_releases_interrupted_job_can_carry_on(store, gradcov, project):
    expected = unpack(store, project)["uninterrupted"]
    gradcov(*INTERRUPTED, "accept_old_code=true")
    assert "Resumed after epoch" in job_logs()

    runs = [run for run in stored_runs() if run.data.params["training.epochs"] == "400"]
    assert sorted(run.data.params["seed"] for run in runs) == ["0", "1"]
    for run in runs:
        for metric in ("error/r", "mse/test"):
            history = client_of().get_metric_history(run.info.run_id, metric)
            curve = dict(expected[run.data.params["seed"]][metric])
            assert len(history) == len(curve)
            found = {point.step: point.value for point in history}
            assert found == pytest.approx(curve, rel=BETWEEN_PROCESSORS)
