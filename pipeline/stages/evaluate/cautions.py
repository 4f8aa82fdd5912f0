"""What a reader of a run's numbers should know. Advice can be pasted as it stands."""

import math

from pipeline.config.settings import Settings
from pipeline.curvature.algebra.lanczos import rough_norm
from pipeline.curvature.noise import PairedNoise
from pipeline.stages.estimate import Estimate
from pipeline.stages.evaluate import Metrics

TOLERATED_SHARE = 0.1  # of the noise for a bias, and of the least error for an excess
ROUGH_ESTIMATE = 0.4  # an r that sampling error alone should not be left to cause
MOST_FEATURES_TO_SOLVE = 2000
NEWTON_STEPS = {"lr": 1, "epochs": 3, "damping": 0}

INFLATED = (
    f"The residuals, and any move of the weights, inflate S by over "
    f"{TOLERATED_SHARE:.0%}. Use noise=paired, in which they cancel."
)
NOT_GAUSS_NEWTON = (
    "This network's Hessian differs from its Gauss-Newton matrix, which is what S "
    "estimates. So error/r_bound holds for error/r_ggn, and not for error/r."
)
FITTED_NOISE = (
    "The weights were trained on the noise that the estimated risks use, so those are "
    "biased: see risk/exact. With noise.draw=fresh they are not."
)
DAMPED = (
    "S was singular, so Algorithm 1 solved with a damping of {:g} times its mean "
    "eigenvalue (training.damping). The cause is no more gradients than parameters, or "
    "redundant parameters."
)


def final_cautions(found: Estimate, by_seed: list[Metrics]) -> list[list[str]]:
    """Each seed's, at its last point."""
    inflated = _inflated(found)
    unconverged = _unconverged(found)
    damped = found.trained.damped
    damping = found.settings.training.damping
    all_cautions = []
    for index, metrics in enumerate(by_seed):
        cautions = []
        if inflated[index]:
            cautions.append(INFLATED)
        if few := _few_gradients(found, metrics, inflated[index]):
            cautions.append(few)
        r_ggn = metrics.get("error/r_ggn", math.inf)
        if r_ggn <= metrics.get("error/r_bound", math.inf) < metrics["error/r"]:
            cautions.append(NOT_GAUSS_NEWTON)
        if unconverged[index]:
            cautions.append(_not_converged(found))
        if found.trained.has_fitted_noise and "risk/exact" in metrics:
            cautions.append(FITTED_NOISE)
        if damping and damped is not None and damped[index]:
            cautions.append(DAMPED.format(damping))
        all_cautions.append(cautions)
    return all_cautions


def cautions_at_any_point(found: Estimate, seed: int, metrics: Metrics) -> list[str]:
    """Their words do not depend on the epoch, so that a run tells each once."""
    settings = found.settings
    cautions = []
    if seed in found.was_clipped:
        cautions.append(
            f"estimator={settings.estimator.name} gave negative eigenvalues. They were "
            "set to zero, and the metrics and the stored estimate are of the result."
        )
    has_no_room = found.batches.noise.is_added and found.batches.inherent_variance >= 1
    if settings.noise.inherent_std == "auto" and has_no_room:
        cautions.append(
            f"At some points the residuals' variance was batch_size="
            f"{settings.batch_size} or more. No added noise can be right there, and "
            "the residuals inflate S. Use noise=paired, in which they cancel."
        )
    for name, value in metrics.items():
        if name.startswith("own/") and not math.isfinite(value):
            cautions.append(f"{name} is left out where it was NaN or infinite.")
    return cautions


def missing_for_exact(settings: Settings, rows: int, outputs: int) -> list[str]:
    """The overrides that would make S exact, less those that hold already."""
    missing = []
    if settings.noise.own_keys or settings.noise.name != "paired":
        missing.append("noise=paired")
    passes = PairedNoise().exact_passes(settings.batch_size * outputs)
    if (settings.estimator.passes or 0) < passes:
        missing.append(f"estimator.passes={passes}")
    if settings.k and settings.k < rows // settings.batch_size:
        missing.append("k=null")
    return missing


def _inflated(found: Estimate) -> list[bool]:
    """For each seed, whether the clean gradients' covariance adds much to S."""
    batches = found.batches
    like = found.clean.mean
    if batches.noise.cancels_residuals or not batches.strength:
        return [False] * len(like)
    clean = rough_norm(found.clean.covariance().__matmul__, like)
    hessian = rough_norm(found.error_bound.unbiased.covariance().__matmul__, like)
    unforeseen = clean / hessian - batches.inherent_variance
    # An S that too little noise leaves too small is no worse for a little more.
    scale = max(batches.total_variance, 1 / batches.rescaling)
    return (unforeseen > TOLERATED_SHARE * scale).tolist()


def _few_gradients(found: Estimate, metrics: Metrics, is_inflated: bool) -> str | None:
    problem = found.problem
    estimator = found.settings.estimator
    lacks = []
    if "error/r_bound" not in metrics:
        lacks.append("there is no error bound")
    is_singular = found.noisy.count <= found.hessian.size and not estimator.own_keys
    if problem.least_squares and is_singular:
        lacks.append("the estimated risk means little")

    # Only where a small data set, and nothing that the user chose, makes r large.
    is_calibrated = math.isclose(
        found.batches.rescaling * found.batches.total_variance, 1
    )
    is_plain = found.hessian.is_whole and not (estimator.own_keys or estimator.passes)
    has_all_batches = found.settings.k == problem.full_batches
    is_sampling_error = (
        is_calibrated and is_plain and has_all_batches and not is_inflated
    )
    r = metrics.get("error/r_ggn", metrics["error/r"])
    if not lacks and is_sampling_error and r > ROUGH_ESTIMATE:
        lacks.append(f"r is above {ROUGH_ESTIMATE}")

    advice = missing_for_exact(found.settings, problem.rows, problem.outputs)
    if not lacks or not advice:
        return None
    return (
        f"S rests on too few gradients, so {' and '.join(lacks)}. "
        f"Use {' '.join(advice)}, which makes their covariance exact."
    )


def _unconverged(found: Estimate) -> list[bool]:
    """For each seed. A network is held against a linear model, which it should beat."""
    problem = found.problem
    training = found.settings.training
    is_too_wide = (
        not problem.least_squares and problem.features > MOST_FEATURES_TO_SOLVE
    )
    if not training.epochs or training.stops_early or is_too_wide:
        return [False] * len(problem.seeds)
    least_squares = problem.least_squares or problem.data.least_squares(has_bias=False)
    squared, _ = problem.errors(found.trained.weights, problem.data.train)
    # The second term is for targets without noise, which can be fitted exactly.
    tolerated = (1 + TOLERATED_SHARE) * least_squares.least_error
    tolerated += 1e-4 * least_squares.target_square
    return (squared.sum(1) > tolerated).tolist()


def _not_converged(found: Estimate) -> str:
    problem = found.problem
    training = found.settings.training
    cause = (
        f"Training has not converged: its MSE is over {TOLERATED_SHARE:.0%} above that "
        "of least squares. Use more training.epochs, or another training.lr."
    )
    advice = missing_for_exact(found.settings, problem.rows, problem.outputs)
    is_algorithm_1 = training.name == "preconditioned"
    if not is_algorithm_1:
        advice.insert(0, "training=preconditioned")
    for key, value in NEWTON_STEPS.items():
        if not is_algorithm_1 or getattr(training, key) != value:
            advice.append(f"training.{key}={value}")
    if not problem.least_squares or not advice or training.own_keys:
        return cause
    return f"{cause} Or take Newton steps, with an exact S: {' '.join(advice)}"
