"""The contract of every structure: each use against the dense computation."""

import math

import numpy as np
import pytest
import torch
from scipy.sparse.linalg import aslinearoperator, cg, eigsh

from pipeline.curvature import GradientCovariance, HessianEstimate
from pipeline.curvature.accumulator import Accumulator
from pipeline.curvature.bound.error_bound import Bootstrap
from pipeline.curvature.bound.sample import Passes
from pipeline.curvature.estimate import estimate_of
from pipeline.curvature.parameters import Parameters
from pipeline.curvature.structures import STRUCTURES, restored
from tests.curvature.reference import (
    assert_acts_as,
    assert_near,
    covariance_of,
    part_of,
    randn,
)
from tests.pretend_device import DEVICE

SHAPES = {"a.weight": (2, 3), "a.bias": (2,), "b.weight": (3, 1, 2), "c.gain": (2,)}
PARAMETERS = Parameters(tuple(SHAPES), tuple(SHAPES.values()))
BLOCKS = [8, 6, 2]
SIZE = 16
# Where each entry of a layer's matrix is in the flat vector.
LAYERS = [[[0, 1, 2, 6], [3, 4, 5, 7]], [[8, 9], [10, 11], [12, 13]], [[14], [15]]]
IDENTITY = torch.eye(SIZE, dtype=torch.float64)

pytestmark = pytest.mark.parametrize("structure", STRUCTURES)
every_count = pytest.mark.parametrize("count", [2, 5, 20, 60])


def expected_of(rows, structure):
    if structure != "kronecker":
        return part_of(covariance_of(rows), structure, BLOCKS)
    matrix = torch.zeros_like(IDENTITY)
    for places in map(torch.tensor, LAYERS):
        layer = (rows - rows.mean(0))[:, places]
        left = (layer @ layer.mT).mean(0)
        right = (layer.mT @ layer).mean(0)
        flat = places.flatten()
        matrix[flat[:, None], flat] = torch.kron(left, right) / left.trace()
    return matrix


def estimate_from(rows, structure):
    covariance = GradientCovariance(structure, shapes=SHAPES)
    other = GradientCovariance(structure, shapes=SHAPES)
    covariance.update(rows[:1])
    for part in rows[1:].split(7):
        other.update(part)
    covariance.merge(other)
    return covariance.estimate()


@pytest.fixture(params=["fresh", "loaded"])
def pair(request, structure, count, tmp_path):
    """An estimate, and its matrix."""
    rows = randn(count, SIZE) @ randn(SIZE, SIZE)
    estimate = estimate_from(rows, structure).scaled(3)
    if request.param == "loaded":
        estimate.save(tmp_path / "estimate.pt")
        estimate = HessianEstimate.load(tmp_path / "estimate.pt")
    assert (estimate.structure, estimate.count) == (structure, count)
    return estimate, 3 * expected_of(rows, structure)


@every_count
def test_products_and_solves(pair):
    estimate, matrix = pair
    assert_acts_as(estimate, matrix)
    vectors = randn(SIZE, 4)
    inverse = torch.linalg.pinv(matrix, rtol=1e-12)
    assert_near(estimate.solve(vectors), inverse @ vectors, 1e-7)
    assert estimate.rank() == torch.linalg.matrix_rank(matrix, rtol=1e-12)


@every_count
def test_the_trace_and_the_named_diagonal(pair):
    estimate, matrix = pair
    assert_near(estimate.trace(), matrix.trace())
    named = estimate.diagonal_by_name()
    assert {name: part.shape for name, part in named.items()} == SHAPES
    assert_near(named["b.weight"].flatten(), matrix.diagonal()[8:14])


@every_count
def test_eigenpairs(pair):
    estimate, matrix = pair
    for wanted in (1, 7, SIZE):
        values, vectors = estimate.eigenpairs(wanted)
        assert_near(values, torch.linalg.eigvalsh(matrix).flip(0)[:wanted])
        assert_near(vectors.T @ vectors, IDENTITY[:wanted, :wanted])
        assert_near(matrix @ vectors, vectors * values)


@every_count
def test_the_log_determinant(pair):
    estimate, matrix = pair
    assert_near(estimate.logdet(0.3), torch.logdet(matrix + 0.3 * IDENTITY), 1e-9)
    if estimate.rank() == SIZE:
        assert_near(estimate.logdet(), torch.logdet(matrix), 1e-8)
    else:
        assert estimate.logdet() == -math.inf


@pytest.mark.parametrize("count", [2, 60])
def test_samples_have_the_inverse_covariance(pair):
    estimate, matrix = pair
    samples = estimate.sample(20_000, damping=0.3, seed=4)
    whitened = samples @ torch.linalg.cholesky(matrix + 0.3 * IDENTITY)
    standard_error = (2 / len(samples)) ** 0.5  # on the diagonal, where it is largest
    assert_near(whitened.T @ whitened / len(samples), IDENTITY, 5 * standard_error)
    assert torch.equal(estimate.sample(2, 0.3, seed=1), estimate.sample(2, 0.3, seed=1))
    assert not torch.equal(estimate.sample(2, 0.3, seed=1), estimate.sample(2, 0.3))


def test_a_singular_matrix_has_no_undamped_samples(structure):
    rows = randn(60, SIZE)
    rows[:, -1] = 0
    with pytest.raises(ValueError, match=r"rank 15 of 16.*positive damping"):
        estimate_from(rows, structure).sample(1)


@pytest.mark.parametrize("count", [60])
def test_scipy_takes_it_as_an_operator(pair):
    estimate, matrix = pair
    matrix = matrix.numpy()
    vector = np.arange(SIZE)[::-1]
    operator = aslinearoperator(estimate)
    np.testing.assert_allclose(operator.T @ np.eye(SIZE), matrix, atol=1e-10)
    np.testing.assert_allclose(operator @ (vector + 2j), matrix @ (vector + 2j))
    values = eigsh(estimate, k=3, v0=np.ones(SIZE), return_eigenvectors=False)
    np.testing.assert_allclose(np.sort(values), np.linalg.eigvalsh(matrix)[-3:])
    solution, status = cg(estimate, vector, rtol=1e-12, maxiter=1000)
    assert status == 0
    np.testing.assert_allclose(matrix @ solution, vector, atol=1e-8)


def accumulated(rows, structure):
    first, second = (
        Accumulator(structure, PARAMETERS, rows.device, centre=True, keep_sample=True)
        for _ in range(2)
    )
    first.add(Passes(rows[..., :1, None, :], 1.0, 1.0))
    second.add(Passes(rows[..., 1:, None, :], 1.0, 1.0))
    first.merge(second)
    return first


def bounds_of(accumulator, structure):
    arguments = (accumulator.sample, accumulator.origin, structure, PARAMETERS)
    found = [Bootstrap(*arguments, whole=whole).bound(0.9) for whole in (False, True)]
    return torch.stack(found, -1)


@pytest.mark.parametrize("count", [5, 20, 60])
def test_a_stack_is_each_model_alone(structure, count):
    rows = randn(3, count, SIZE) * torch.tensor([1, 1e-3, 50])[:, None, None]
    vectors = randn(3, SIZE, 2)
    damping = torch.tensor([0, 0.5, 2]).double()[:, None, None]
    stack = accumulated(rows, structure)
    held = restored(stack.covariance().state())
    solved = held.solve(vectors, damping, stack.cutoff)
    roots = held.inverse_root(IDENTITY.expand(3, -1, -1), damping, stack.cutoff)
    bounds = bounds_of(stack, structure)
    for seed in range(3):
        matrix = expected_of(rows[seed], structure)
        inverse = torch.linalg.pinv(matrix + damping[seed] * IDENTITY, rtol=1e-12)
        assert_near(held.dense()[seed], matrix)
        assert_near((held @ vectors)[seed], matrix @ vectors[seed])
        assert_near(held.mean_eigenvalue()[seed], matrix.trace() / SIZE)
        assert held.rank(stack.cutoff)[seed] == torch.linalg.matrix_rank(
            matrix, rtol=1e-12
        )
        assert_near(solved[seed], inverse @ vectors[seed], 1e-8)
        assert_near(roots[seed], roots[seed].T, 1e-8)
        assert_near(roots[seed] @ roots[seed], inverse, 1e-8)
        assert_acts_as(estimate_of(stack.select(seed), structure), matrix)
        alone = bounds_of(accumulated(rows[seed], structure), structure)
        assert_near(bounds[seed], alone, 1e-3)
    assert_near(stack.select(slice(1, 3)).covariance().dense(), held.dense()[1:])


@pytest.mark.parametrize("count", [5, 60])
def test_a_diverged_model_leaves_its_companion_alone(structure, count):
    rows = randn(2, count, SIZE)
    vectors = randn(2, SIZE, 1)
    rows[0, 1] = math.nan
    stack = accumulated(rows, structure)
    alone = accumulated(rows[1], structure)
    for damping in (0.0, 0.5):
        solved = stack.covariance().solve(vectors, damping, stack.cutoff)
        expected = alone.covariance().solve(vectors[1], damping, alone.cutoff)
        assert solved[0].isnan().all()
        assert_near(solved[1], expected)
    bounds = bounds_of(stack, structure)
    assert bounds[0].isnan().all()
    assert_near(bounds[1], bounds_of(alone, structure), 1e-3)


@pytest.mark.parametrize("count", [5, 60])
def test_another_device_gives_the_same(structure, count):
    def results(rows, vectors, damping):
        stack = accumulated(rows, structure)
        held = stack.covariance()
        return [
            held.solve(vectors, damping, stack.cutoff),
            held.inverse_root(vectors, damping, stack.cutoff),
            held.rank(stack.cutoff),
            bounds_of(stack, structure),
        ]

    damping = torch.tensor([0, 0.5]).double()[:, None, None]
    arguments = [randn(2, count, SIZE), randn(2, SIZE, 1), damping]
    found = results(*(argument.to(DEVICE) for argument in arguments))
    for there, here in zip(found, results(*arguments), strict=True):
        assert_near(there.cpu(), here, 1e-5)


@pytest.mark.parametrize("count", [5, 60])
def test_every_use_on_another_device(structure, count, tmp_path):
    def uses(estimate):
        return [
            estimate.dense(),
            estimate.solve(torch.ones(SIZE)),
            estimate.eigenpairs(7)[0],
            estimate.logdet(1.0),
            estimate.sample(2, 1.0),
        ]

    rows = torch.randn(count, SIZE)
    expected = uses(estimate_from(rows, structure))
    estimate = estimate_from(rows.to(DEVICE), structure)
    estimate.save(tmp_path / "estimate.pt")
    loaded = HessianEstimate.load(tmp_path / "estimate.pt", DEVICE)
    for found in (uses(estimate), uses(loaded)):
        for there, here in zip(found, expected, strict=True):
            assert there.device == DEVICE
            assert_near(there.cpu(), here, 1e-4)
