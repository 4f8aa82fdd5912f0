import os
import re
import signal
from pathlib import Path

import pytest
import torch

from pipeline.runtime import devices, memory
from pipeline.sweep.launchers import parallel
from tests.support import stored_runs
from tests.sweep.support import (
    FAULTY,
    QUICK,
    assert_same,
    job_logs,
    output_of,
    results,
    run_ids,
    started,
    statuses,
    undisturbed,
    until,
)

PARALLEL = ("hydra/launcher=parallel", "hydra.launcher.n_jobs=2")


def test_a_killed_worker_fails_only_its_own_job(project):
    with started(
        *FAULTY, "model.fault=kill,none", *PARALLEL, OMP_NUM_THREADS=str(os.cpu_count())
    ) as sweep:
        output = output_of(sweep, 1)
    assert (
        re.search(r"fault=kill .* seed=\[0\]: Ended from outside", output)
        and "error: 1 of" in output
    )
    assert statuses() == ["FINISHED", "KILLED"]
    assert int(re.search(r"fault=kill.*\n.*threads: (\d+)", job_logs())[1]) <= max(
        1, os.cpu_count() // 2
    )


def test_ctrl_c_ends_the_workers_and_their_jobs_carry_on_later(
    gradcov, project, empty_database
):
    grid = (*FAULTY, "model.fault=hold,none")
    with started(*grid, *PARALLEL) as sweep:
        until(lambda: statuses() == ["FINISHED", "RUNNING"])
        os.killpg(sweep.pid, signal.SIGINT)
        assert "Traceback" not in output_of(sweep, 130)
    assert statuses() == ["FINISHED", "KILLED"]
    before = run_ids()
    Path("mended").touch()
    gradcov(*grid)
    assert run_ids() == before
    assert_same(results(), undisturbed(empty_database, project / "undisturbed", *grid))


@pytest.mark.parametrize(
    ("jobs", "allowed", "threads"), [(1, 8, 8), (3, 8, 2), (9, 8, 1), (2, 1, 1)]
)
def test_the_jobs_share_the_cores(jobs, allowed, threads, gradcov, monkeypatch):
    given = []
    monkeypatch.setattr(parallel.joblib, "cpu_count", lambda: 8)
    monkeypatch.setattr("torch.get_num_threads", lambda: allowed)
    monkeypatch.setattr(
        parallel.joblib,
        "Parallel",
        lambda **options: lambda calls: given.extend(call[1][-1] for call in calls),
    )
    gradcov(
        *QUICK,
        f"seed=range({jobs})",
        "hydra/launcher=parallel",
        "hydra.launcher.n_jobs=8",
        status=1,
    )
    assert given == [threads] * min(jobs, 8)


@pytest.mark.parametrize(
    ("keys", "gpus", "share"),
    [
        ([], [0, 1, 2], 1),
        (["hydra.launcher.n_jobs=6"], [0, 0, 1, 1, 2, 2], 1 / 2),
        (["device=cuda:1"], [1], 1),
        (["device=cuda:1", "hydra.launcher.n_jobs=4"], [1, 1, 1, 1], 1 / 4),
    ],
)
def test_the_processes_take_a_gpu_each_and_share_its_memory(
    keys, gpus, share, gradcov, monkeypatch
):
    """Three GPUs stand in. Each job starts the next, so that all are under way."""
    monkeypatch.setattr(torch.cuda, "device_count", lambda: 3)
    monkeypatch.setattr(devices, "_why_it_fails", lambda device: "")
    monkeypatch.setattr(memory, "capacity", lambda device: 24e9)
    monkeypatch.setattr("pipeline.sweep.checks.check_memory", lambda *_: None)
    monkeypatch.setitem(devices.SEAT, "number", 0)
    calls, seen = [], []

    def start_another(given=()):
        calls.extend(given)
        if calls:
            work, arguments, _ = calls.pop()
            work(*arguments)

    def execute(job, workers, watcher):
        device = devices.chosen_device(job[0].spec().device)
        seen.append((device.index, memory.budget(device)))
        start_another()

    monkeypatch.setattr("pipeline.sweep.execute.execute", execute)
    monkeypatch.setattr(parallel.joblib, "Parallel", lambda **options: start_another)
    grid = (*QUICK, "seed=range(12)", "hydra/launcher=parallel")
    gradcov(*[word for word in grid if word != "device=cpu"], *keys, status=1)
    assert sorted(seen) == [(gpu, share * 24e9) for gpu in gpus]


@pytest.mark.gpu(2)
def test_real_gpus_each_get_a_job_and_give_the_cpus_numbers(
    gradcov, project, empty_database
):
    count = torch.cuda.device_count()
    grid = [word for word in FAULTY if word != "device=cpu"]
    grid += ["model.fault=hold", f"seed=range({count})", "dtype=float64"]
    with started(*grid, "hydra/launcher=parallel") as sweep:
        until(lambda: statuses() == ["RUNNING"] * count or sweep.poll() is not None)
        Path("mended").touch()
        output_of(sweep)
    used = {run.data.tags["gradcov.device"].split()[0] for run in stored_runs()}
    assert used == {f"cuda:{index}" for index in range(count)}
    on_cpu = undisturbed(empty_database, project / "cpu", *grid, "device=cpu")
    assert_same(results(), on_cpu, 1e-6)
