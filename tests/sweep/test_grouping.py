"""Settings that train alike share a job, and their runs are as they would be alone."""

import signal
from pathlib import Path

import pytest

from pipeline.config.grid import requested
from pipeline.sweep import execute
from pipeline.sweep.grouping import planned_jobs
from pipeline.sweep.launchers.base import InProcess
from pipeline.sweep.plan import planned_sweeps
from tests.sweep.support import (
    QUICK,
    Forked,
    assert_same,
    job_logs,
    results,
    run_ids,
    undisturbed,
)

AFTER_TWO_EPOCHS = ("pipeline.sweep.progress.Progress.epoch", 3, signal.SIGKILL)
EXACT = (*QUICK, "dtype=float64")


@pytest.fixture
def jobs(monkeypatch):
    """Of each job that this process runs, the seeds at each noise level."""
    found = []
    original = execute.Job

    def recording(observations, *more):
        found.append({one.settings.noise.std: one.seeds for one in observations})
        return original(observations, *more)

    monkeypatch.setattr(execute, "Job", recording)
    return found


def jobs_for(processes, *overrides):
    (request,) = requested([*QUICK[1:], *overrides], True, None)
    launcher = InProcess(None)
    launcher.processes = processes
    (sweep,) = planned_sweeps([request], launcher)
    jobs, _ = planned_jobs(sweep, sweep.manifest.runs, launcher)
    return [{spec.settings.noise.std: spec.seeds for spec in job} for job in jobs]


@pytest.mark.parametrize(
    ("processes", "grid", "expected"),
    [
        (1, "noise.std=2,4 seed=0,1", [{2: [0, 1], 4: [0, 1]}]),
        (1, "noise.std=2,4 training.lr=0.01,0.02", [{2: [0], 4: [0]}] * 2),
        (1, "noise.std=2,4 training=preconditioned", [{2: [0]}, {4: [0]}]),
        (2, "noise.std=2,4 seed=0,1", [{2: [0], 4: [0]}, {2: [1], 4: [1]}]),
        (2, "noise.std=2,4,8 seed=[0,1]", [{2: [0, 1]}, {4: [0, 1], 8: [0, 1]}]),
        (
            2,
            "noise.std=2,4 training.lr=0.01,0.02",
            [{2: [0], 4: [0]}, {2: [0], 4: [0]}],
        ),
        (
            2,  # the network is most of the work, and would leave one process idle
            "noise.std=2,4 model=linear,mlp",
            [{2: [0], 4: [0]}, {2: [0]}, {4: [0]}],
        ),
        (9, "noise.std=2 seed=0,1", [{2: [0]}, {2: [1]}]),
        (None, "noise.std=2,4 seed=0,1", [{2: [0], 4: [0]}, {2: [1], 4: [1]}]),
        (None, "noise.std=2,4 seed=[0,1]", [{2: [0, 1], 4: [0, 1]}]),
    ],
)
def test_the_jobs_of_a_grid(project, processes, grid, expected):
    assert jobs_for(processes, *grid.split()) == expected


def test_a_group_too_large_for_one_process_is_split(project, monkeypatch):
    monkeypatch.setattr("pipeline.sweep.grouping.MOST_SETTINGS_IN_A_JOB", 2)
    assert jobs_for(1, "noise.std=2,4,8") == [{2: [0]}, {4: [0], 8: [0]}]


def test_runs_keep_the_numbers_that_they_have_alone(
    gradcov, project, empty_database, jobs
):
    gradcov(*EXACT, "noise.std=2", "seed=1")
    gradcov(*EXACT, "noise.std=2,4", "seed=0,1")
    assert jobs == [{2: [1]}, {2: [0], 4: [0, 1]}]

    alone = {}
    for std in (2, 4):
        grid = (*EXACT, f"noise.std={std}", "seed=[0,1]")
        alone |= undisturbed(empty_database, project / f"alone{std}", *grid)
    assert_same(results(), alone, 1e-9)


def test_a_killed_job_resumes_although_the_grid_has_changed(
    gradcov, project, empty_database, jobs
):
    killed = Forked(*EXACT, "noise.std=2,4", "seed=0,1", stop=AFTER_TWO_EPOCHS)
    killed.ended(-signal.SIGKILL)
    before = run_ids()

    gradcov(*EXACT, "noise.std=4,8", "seed=0,1,2")
    assert jobs == [{4: [0, 1]}, {4: [2], 8: [0, 1, 2]}]
    assert job_logs().count("Resumed after epoch 2.") == 1

    whole = (*EXACT, "noise.std=2,4,8", "seed=0,1,2")
    gradcov(*whole)
    assert jobs[2:] == [{2: [0, 1]}, {2: [2]}]
    assert job_logs().count("Resumed after epoch 2.") == 2

    assert before < run_ids()
    assert not list(Path("outputs/checkpoints").iterdir())
    assert_same(results(), undisturbed(empty_database, project / "whole", *whole), 1e-9)


def test_a_checkpoint_of_seeds_that_are_not_wanted_is_left_alone(gradcov, jobs):
    Forked(*QUICK, "seed=0,1", stop=AFTER_TWO_EPOCHS).ended(-signal.SIGKILL)
    gradcov(*QUICK, "seed=0")
    assert "Resumed" not in job_logs()
    gradcov(*QUICK, "seed=0,1")
    assert jobs == [{4: [0]}, {4: [0, 1]}]
    assert "Resumed" in job_logs()
    assert len(results()) == 2
