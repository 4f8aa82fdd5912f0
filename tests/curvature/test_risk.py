"""The debiased risks, and truncation."""

import pytest
import torch

from pipeline.curvature import (
    adversarial_risk,
    debiased_risk,
    quadratic_risk,
    relative_error,
)
from pipeline.curvature.method import truncated
from pipeline.curvature.noise import PairedNoise
from pipeline.curvature.risk import debiased_paired_risk
from tests.curvature.linear import ROOT, SIGMA, covariance, gradients_at, inputs_for
from tests.curvature.reference import assert_mean, assert_near, randn

OFFSET = torch.tensor([1.0, -2.0, 0.5], dtype=torch.float64)
RISK = OFFSET @ SIGMA @ OFFSET


@pytest.mark.parametrize(("distance", "mean_noise"), [(0, 1), (1, 1), (0, 0.25)])
def test_the_debiased_risk_is_unbiased(distance, mean_noise):
    """For Gaussian gradients with covariance Σ, which calibrated noise gives near the
    optimum.
    """
    k, plain = 16, []
    for _ in range(1500):
        seen = covariance(inputs_for(k))
        plain.append(
            quadratic_risk(
                distance * SIGMA @ OFFSET + mean_noise**0.5 * seen.mean, seen.estimate()
            )
        )
    assert_mean(debiased_risk(torch.stack(plain), k, 3, mean_noise), distance * RISK)
    with pytest.raises(AssertionError):
        assert_mean(plain, distance * RISK)


@pytest.mark.parametrize(("k", "passes"), [(16, 1), (8, 4), (2, 16), (2, 32)])
def test_the_debiased_paired_risk_is_unbiased(k, passes):
    n, generator, plain = 32, torch.Generator().manual_seed(0), []
    inputs = (
        torch.linalg.qr(randn(k * n, 3)).Q.view(k, n, 3) @ ROOT * (k * n) ** 0.5
    )  # their covariance is Σ exactly
    for _ in range(1000):
        halves = gradients_at(
            0 * OFFSET,
            inputs,
            n**0.5 * PairedNoise().draw_passes(passes, (k, n), generator).double(),
        )
        plain.append(
            quadratic_risk(
                SIGMA @ OFFSET,
                covariance(halves.flatten(0, 1), centre=False).estimate(),
            )
        )
    remaining = PairedNoise().remaining_variance(passes, n)
    assert_mean(
        debiased_paired_risk(torch.stack(plain), k * passes, 3, remaining), RISK
    )


def test_the_adversarial_risk_is_float64_and_takes_a_negative_excess_as_zero():
    risks = adversarial_risk(
        torch.tensor([-1.0, 0.0]), torch.tensor([[3.0, 4.0], [0.0, 1.0]]), 2
    )
    assert_near(risks, torch.tensor([100.0, 4.0]).double())
    assert adversarial_risk(0.1, torch.ones(2), 0).item() == 0.1


@pytest.mark.parametrize("centre", [False, True])
def test_truncation_shortens_only_the_longest_deviations(centre):
    rows = randn(2, 41, 3) + 5
    middle = rows.median(1, keepdim=True).values * centre
    before, after = rows - middle, truncated(rows, 0.1, centre) - middle
    lengths = before.norm(dim=-1, keepdim=True)
    assert_near(
        after, before * (lengths.sort(1).values[:, -5:-4] / lengths).clamp(max=1)
    )
    assert_near(truncated(rows, 0, centre), rows)
    assert_near(truncated(torch.zeros(5, 3), 0.5, centre), torch.zeros(5, 3))


def test_truncation_makes_the_size_of_an_outlier_irrelevant():
    rows, errors = inputs_for(500), []
    for size in (1e3, 1e9):
        rows[0] = size
        errors.append(
            relative_error(covariance(truncated(rows, 0.01, True)).estimate(), SIGMA)
        )
        assert relative_error(covariance(rows).estimate(), SIGMA) > 100
    assert errors[0] == pytest.approx(errors[1], abs=1e-3)
    assert (
        errors[0] < 0.05 + 4.5 * (2 / 500) ** 0.5
    )  # the share that is cut off, and the sampling error
