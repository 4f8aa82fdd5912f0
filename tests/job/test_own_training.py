"""With a user's model or method too, a run has the numbers that it would have alone."""

import collections
import random

import numpy as np
import pytest
import torch
from torch import nn

from pipeline.curvature import Noise
from pipeline.job import training_key
from pipeline.stages.train import Minibatch
from pipeline.sweep.checks import description
from tests.support import (
    SMALL,
    assert_same_outcomes,
    final_metrics,
    job_of,
    outcomes_of,
    problem_of,
    resumed_outcomes,
    settings_of,
)

SHORT = (*SMALL, "dataset.rows=160", "training.epochs=3", "evaluation.points=1")


def global_draw():
    return float(torch.rand(())) + np.random.rand() + random.random()


class RandomFeatures(nn.Module):
    """Its head is zero, so no output shows that the seeds' projections differ."""

    def __init__(self, in_features, bias, held_as):
        super().__init__()
        projection = torch.randn(in_features, 4)
        self.gain = 1.0
        if held_as == "buffer":
            self.register_buffer("projection", projection)
        elif held_as == "frozen":
            self.projection = nn.Parameter(projection, requires_grad=False)
        elif held_as == "attribute":
            self.projection = projection
        else:
            self.projection = torch.eye(in_features, 4)
            self.gain = global_draw() if held_as == "number" else 1.0
        self.head = nn.Linear(4, 1, bias=bias)
        nn.init.zeros_(self.head.weight)

    def forward(self, inputs):
        return self.head((self.gain * inputs @ self.projection).tanh())


class AlwaysDropping(nn.Linear):
    def forward(self, inputs):
        return super().forward(nn.functional.dropout(inputs))


class Clipped(Minibatch):
    def step(self, gradient, rate):
        self.weights -= rate * gradient / gradient.norm().clamp(min=1)


class Jittered(Minibatch):
    def __init__(self, problem):
        super().__init__(problem)
        self.size = global_draw() / 100

    def step(self, gradient, rate):
        self.weights -= rate * gradient + self.size * global_draw()


class Stacked(Minibatch):
    can_be_stacked = True

    def metrics(self):
        return {"own/first": self.weights[:, 0], "own/none": self.weights[:, 0] / 0 * 0}


class Heir(Stacked):
    pass


class Remembering(Minibatch):
    def __init__(self, problem, what):
        super().__init__(problem)
        self.what = what
        self.memory = {
            "deque": collections.deque(maxlen=15),
            "generator": torch.Generator().manual_seed(0),
            "view": self.weights[:, :1],
            "early optimiser": torch.optim.RMSprop([self.weights]),
        }.get(what)

    def step(self, gradient, rate):
        if self.what == "deque":
            self.memory.append(gradient)
            gradient = sum(self.memory)
        elif self.what == "generator":
            gradient = gradient + torch.randn(gradient.shape, generator=self.memory)
        elif self.what == "number":
            self.memory = np.sqrt(1 + (self.memory or 0))
            gradient = gradient * self.memory
        elif self.what == "view":
            self.memory *= 0.9
        else:
            self.memory = self.memory or torch.optim.RMSprop([self.weights])
            self.weights.grad = gradient
            self.memory.step()
        self.weights -= rate * gradient


class Laplace(Noise):
    """It has an argument with the name of a common key."""

    def __init__(self, scale):
        self.scale = scale

    def draw(self, shape, generator):
        waits = torch.empty(2, *shape).exponential_(generator=generator)
        return self.scale * (waits[0] - waits[1])


def method(name):
    return f"+training._target_={__name__}.{name}"


def features(held_as):
    return f"model._target_={__name__}.RandomFeatures", f"+model.held_as={held_as}"


@pytest.mark.parametrize("held_as", ["buffer", "frozen", "attribute", "number"])
def test_each_seed_keeps_what_its_model_has_drawn(tmp_path, held_as):
    exact = (*SHORT, *features(held_as), "noise=paired", "estimator.passes=16")
    stacked = outcomes_of(tmp_path, *exact, seeds=(0, 1, 2))
    assert all(one.points[-1][1]["error/r"] < 1e-5 for one in stacked)
    alone = final_metrics(tmp_path, *exact, seeds=(2,))["mse/train"]
    assert stacked[2].points[-1][1]["mse/train"] == pytest.approx(float(alone))


def test_a_model_that_draws_in_its_forward_pass_is_remarked_on():
    dropping = settings_of(*SHORT, f"model._target_={__name__}.AlwaysDropping")
    assert "draws random numbers" in " ".join(description(dropping)["remarks"])
    assert not description(settings_of(*SHORT, *features("number")))["remarks"]


def test_models_that_differ_only_in_their_weights_still_go_through_one_call():
    problem = problem_of(*SHORT, *features("constant"), seeds=(0, 1))
    assert problem.model.differ_only_in_weights


@pytest.mark.parametrize("name", ["Clipped", "Jittered"])
def test_a_seed_is_the_same_alone_among_others_and_resumed(tmp_path, name):
    among = outcomes_of(tmp_path, *SHORT, method(name), seeds=(0, 1))
    before = (torch.get_rng_state(), np.random.get_state()[1], random.getstate())
    assert outcomes_of(tmp_path, *SHORT, method(name), seeds=(1,)) == among[1:]
    assert resumed_outcomes(tmp_path, *SHORT, method(name)) == among
    assert torch.equal(before[0], torch.get_rng_state())
    assert (before[1] == np.random.get_state()[1]).all()
    assert before[2] == random.getstate()


@pytest.mark.parametrize(("name", "largest"), [("Stacked", 3), ("Heir", 1)])
def test_only_a_class_that_says_so_itself_is_stacked(tmp_path, name, largest):
    job = job_of(tmp_path, (*SHORT, method(name)), seeds=range(3))
    assert {len(job.method.weights) for _ in job.epochs()} == {largest}


def test_a_methods_metrics_are_logged_where_they_are_finite(tmp_path):
    found = final_metrics(tmp_path, *SHORT, method("Stacked"), seeds=(0, 1))
    weights = torch.load(tmp_path / "0/1/weights.pt")["layers.0.weight"]
    assert found["own/first"][1] == weights[0, 0]
    assert "own/none" not in found


def test_a_key_that_only_the_users_method_may_read_is_not_shared():
    one, other = (
        settings_of(*SHORT, method("Clipped"), f"training.patience={patience}")
        for patience in (1, 3)
    )
    assert training_key(one) != training_key(other)
    assert not [
        key for key in description(one)["unread_keys"] if key.startswith("training.")
    ]


@pytest.mark.parametrize(
    "what",
    ["deque", "generator", "number", "view", "late optimiser", "early optimiser"],
)
def test_what_a_checkpoint_cannot_hold_starts_again_and_says_so(tmp_path, what):
    overrides = (*SHORT, method("Remembering"), f"+training.what='{what}'")
    killed = job_of(tmp_path, overrides)
    epochs = killed.epochs()
    assert (next(epochs), next(epochs)) == (1, 2)
    torch.save(killed.state(), tmp_path / "checkpoint.pt")

    job = job_of(tmp_path, overrides)
    job.restore(torch.load(tmp_path / "checkpoint.pt", weights_only=True))
    starts_again = what != "early optimiser"
    assert list(job.epochs()) == ([1, 2] if starts_again else [])
    (outcome,) = job.outcomes["0"]
    assert outcome.points == outcomes_of(tmp_path, *overrides)[0].points
    assert ("training method's memory" in " ".join(outcome.notes)) == starts_again


def test_a_noise_with_an_argument_scale_keeps_it(tmp_path):
    own = (f"+noise._target_={__name__}.Laplace", f"noise.scale={0.5**0.5}")
    assert settings_of(*SHORT, *own).noise.std == 4
    found = outcomes_of(tmp_path, *SHORT, *own)
    assert_same_outcomes(found, outcomes_of(tmp_path, *SHORT, *own, "noise.std=4"))
