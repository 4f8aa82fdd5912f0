"""What is refused or told before a job starts."""

import pytest
import torch

from pipeline.curvature import Noise
from pipeline.runtime.errors import UserError
from pipeline.sweep.checks import description
from tests.job.kinds import ALGORITHM_1, MLP
from tests.support import SMALL, outcomes_of, settings_of


class Narrow(Noise):
    def draw(self, shape, generator):
        return 2 * torch.rand(shape, generator=generator) - 1


class Unseeded(Noise):
    def draw(self, shape, generator):
        return torch.randn(shape)


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ([f"+noise._target_={__name__}.Narrow"], "variance 0.33"),
        ([f"+noise._target_={__name__}.Unseeded"], "generator=generator"),
        (["+noise._target_=torch.nn.Tanh"], "subclass of pipeline.curvature.Noise"),
        (["+training._target_=torch.nn.Tanh"], "not a training method"),
        (["noise.scale=2", "noise.std=3"], "Give one of them"),
        (["noise.inherent_std=4"], "leaves no room"),
        (["+noise.width=2"], "noise.width is not a setting"),
        (["+training.optimizer=whitened_adam"], "training=preconditioned"),
    ],
)
def test_refusals(overrides, words):
    with pytest.raises(UserError, match=words):
        settings_of(*SMALL, *overrides)


@pytest.mark.parametrize(
    ("base", "key", "values"),
    [
        (("training.epochs=2",), "training.patience", (1, 5)),
        (("training.epochs=2",), "++training.decay", (0, 0.5)),
        (("training.epochs=2",), "evaluation.spacing", ("even", "log")),
        (("training=none",), "evaluation.points", (1, 5)),
        (("training=none", "noise=none"), "++noise.std", (1, 5)),
        (MLP, "evaluation.radius", (0.1, 1)),
        ((*ALGORITHM_1, "noise=paired"), "training.gradient", ("noisy", "clean")),
        ((*ALGORITHM_1, "training.precondition=false"), "training.decay", (0, 0.5)),
        ((*ALGORITHM_1, "training.warmup_epochs=0"), "training.warmup_lr", (0.1, 1)),
    ],
)
def test_a_key_that_is_called_unread_changes_nothing(tmp_path, base, key, values):
    variants = [(*SMALL, *base, f"{key}={value}") for value in values]
    assert key.lstrip("+") in description(settings_of(*variants[1]))["unread_keys"]
    first, second = (outcomes_of(tmp_path, *variant) for variant in variants)
    assert first == second


def test_keys_that_are_read_are_not_called_unread():
    stopping = ("training.early_stopping=risk", "training.epochs=20")
    assert not description(settings_of(*SMALL, *ALGORITHM_1, *stopping))["unread_keys"]
