"""The gradients that are kept for the error bound, and the norms taken of them."""

import pytest
import torch

from pipeline.curvature.bound.error_bound import Bootstrap
from pipeline.curvature.bound.resampled import resampled_matrix
from pipeline.curvature.bound.sample import Passes, Sample
from pipeline.curvature.parameters import Parameters
from tests.curvature.reference import assert_near, randn


def sample_of(first, count):
    sample = Sample()
    for part in torch.arange(first, first + count).double().split(7):
        if len(part):
            sample.add(Passes(part[:, None, None], 2.0, 1.0))
    return sample


def kept_by(sample):
    return [
        value
        for kept in sample.kept
        for value in kept.passes.gradients.flatten().tolist()
    ]


@pytest.mark.parametrize(
    "counts",
    [(0, 0), (0, 5), (5, 0), (0, 300), (300, 0), (5, 300), (300, 5), (300, 300)],
)
def test_a_merged_sample_stands_for_both_sides(counts, monkeypatch):
    monkeypatch.setattr("pipeline.curvature.bound.sample.MOST_ROWS", 32)
    sample, other = sample_of(0, counts[0]), sample_of(1000, counts[1])
    before = kept_by(other)
    sample.merge(other)
    kept = kept_by(sample)
    assert kept_by(other) == before
    assert sample.weight == 2 * sum(counts)
    assert sample.rows == len(kept) == len(set(kept)) <= 32
    for side, count in enumerate(counts):
        assert (
            abs(sum(value // 1000 == side for value in kept) - count / sample.stride)
            <= 1
        )


@pytest.mark.parametrize("count", [0, 5, 300])
def test_a_sample_merges_with_itself(count, monkeypatch):
    monkeypatch.setattr("pipeline.curvature.bound.sample.MOST_ROWS", 32)
    sample = sample_of(0, count)
    sample.merge(sample)
    assert sample.weight == 4 * count
    assert abs(sample.rows - 2 * count / sample.stride) <= 2


def bound_of(sample, size):
    origin = torch.zeros(size, dtype=torch.float64)
    parameters = Parameters.of_blocks([size])
    return Bootstrap(sample, origin, "dense", parameters, whole=True).bound(0.9)


def test_passes_are_given_up_before_batches(monkeypatch):
    monkeypatch.setattr("pipeline.curvature.bound.sample.MOST_ROWS", 32)
    sample = Sample()
    sample.add(Passes(torch.arange(10.0).view(10, 1, 1).expand(10, 16, 1), 1.0, 1.0))
    assert sample.rows <= 32
    assert set(kept_by(sample)) == set(range(10))


@pytest.mark.parametrize("most_rows", [16, 100, 1000])
@pytest.mark.parametrize(("batches", "passes"), [(1, 1), (3, 4), (7, 6)])
def test_the_cut_into_parts_does_not_matter(most_rows, batches, passes, monkeypatch):
    monkeypatch.setattr("pipeline.curvature.bound.sample.MOST_ROWS", most_rows)
    gradients = randn(20, 6, 3)
    at_once = Sample()
    at_once.add(Passes(gradients, 0.5, 1.0))
    in_parts = Sample()
    for group in gradients.split(batches):
        for earlier in range(0, 6, passes):
            part = group[:, earlier : earlier + passes]
            in_parts.add(Passes(part, 0.5, 1.0, earlier))
    assert kept_by(in_parts) == kept_by(at_once)
    assert_near(bound_of(in_parts, 3), bound_of(at_once, 3))


@pytest.mark.parametrize(
    ("count", "size"), [(50, 1), (50, 5), (3, 10), (200, 40), (30, 100)]
)
@pytest.mark.parametrize(("decay", "tolerance"), [(0.0, 0.12), (0.75, 0.03)])
def test_resampled_norms_match_dense_ones(count, size, decay, tolerance):
    """A flat spectrum is the worst case of a short run. The error is not random."""
    rows = torch.randn(count, size) * torch.arange(1, size + 1) ** -decay
    multipliers = torch.randn(200, count)
    found = resampled_matrix(rows[:, None], multipliers)
    errors = torch.linalg.matrix_norm(rows.T * multipliers[:, None] @ rows, 2)
    assert_near(found.errors.quantile(0.9), errors.quantile(0.9), tolerance)
    assert_near(found.norm[0], torch.linalg.matrix_norm(rows, 2) ** 2, 0.02)
