"""The memory that a job is given, and GPUs that torch counts but cannot use."""

import gc
import weakref

import pytest
import torch

from pipeline.curvature import memory as machine
from pipeline.runtime import devices, memory
from pipeline.runtime.errors import UserError
from pipeline.stages import preprocess
from tests.support import outcomes_of

GB = 1 << 30
CGROUPS = {
    "version 2": (
        "0::/slurm/job_7/step_0/task_0",
        {"slurm/job_7/memory.max": 2 * GB, "slurm/job_7/step_0/memory.max": "max"},
    ),
    "version 1": (
        "5:cpu,cpuacct:/\n4:memory:/slurm/job_7/step_0",
        {
            "memory/memory.limit_in_bytes": 9223372036854771712,
            "memory/slurm/job_7/step_0/memory.limit_in_bytes": 2 * GB,
            "memory/slurm/job_8/memory.limit_in_bytes": GB,
        },
    ),
    "a container": ("0::/docker/as-the-host-names-it", {"memory.max": 2 * GB}),
}


@pytest.mark.parametrize(("own", "limits"), CGROUPS.values(), ids=CGROUPS)
def test_the_tightest_cgroup_around_the_process_counts(
    own, limits, tmp_path, monkeypatch
):
    for name, text in (limits | {"cgroup": own}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    monkeypatch.setattr(machine, "OWN_CGROUPS", tmp_path / "cgroup")
    monkeypatch.setattr(machine, "CGROUPS", tmp_path)
    assert machine.capacity.__wrapped__(devices.CPU) == 2 * GB


@pytest.mark.parametrize(
    ("variables", "limit"),
    [
        ({"MEM_PER_NODE": 2048}, 2 * GB),
        ({"MEM_PER_CPU": 512, "CPUS_ON_NODE": 4}, 2 * GB),
        ({"MEM_PER_GPU": 1024, "GPUS_ON_NODE": 2, "CPUS_ON_NODE": 4}, 2 * GB),
        ({"MEM_PER_NODE": 0}, 64 * GB),  # which asks for all that the node has
    ],
)
def test_slurms_limit_counts_without_a_cgroup(variables, limit, monkeypatch):
    monkeypatch.setattr(memory, "capacity", lambda device: 64 * GB)
    for name, value in variables.items():
        monkeypatch.setenv(f"SLURM_{name}", str(value))
    assert memory.budget(devices.CPU) == limit - memory.PROCESS_BYTES
    assert memory.budget(torch.device("cuda")) == 64 * GB


@pytest.mark.skipif(torch.cuda.is_available(), reason="the GPU works")
def test_a_gpu_that_is_counted_but_fails_is_passed_over_with_advice(monkeypatch):
    assert not devices.fallback("auto")
    monkeypatch.setattr(torch.cuda, "device_count", lambda: 1)
    assert devices.chosen_device("auto") == devices.CPU
    assert "fell back to the CPU" in devices.fallback("auto")
    assert not devices.fallback("cpu")
    with pytest.raises(UserError, match=r"device=cuda is not available(.|\n)*cu126"):
        devices.chosen_device("cuda")


@pytest.mark.parametrize(
    "overrides",
    [
        ("model=linear",),
        ("model=mlp", "model.activation=tanh", "estimator=shrinkage"),
        ("training=preconditioned", "training.early_stopping=risk"),
        ("training=federated",),
    ],
)
def test_a_stacks_data_is_freed_before_the_next_is_made(
    tmp_path, monkeypatch, overrides
):
    """At once: Python may not look for cycles until the job has passed its memory."""
    stacks = []

    def made(*arguments):
        data = stacked(*arguments)
        assert [stack() for stack in stacks] == [None] * len(stacks)
        stacks.append(weakref.ref(data.train.inputs.untyped_storage()))
        return data

    stacked = preprocess._stacked
    monkeypatch.setattr(preprocess, "_stacked", made)
    monkeypatch.setattr("pipeline.runtime.memory.seeds_that_fit", lambda *_: 1)
    small = ("dataset.rows=640", "batch_size=16", "training.epochs=2")
    gc.disable()
    try:
        outcomes_of(tmp_path, *small, *overrides, seeds=(7, 8, 9))
    finally:
        gc.enable()
    assert len(stacks) == 3
