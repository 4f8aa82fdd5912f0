"""Batch gradients on noisy targets: all that the estimate and Algorithm 1 see.

This file chooses the rows and draws the noise. curvature/method.py does the rest.
"""

import inspect
from collections.abc import Iterable, Iterator

import torch
from torch import Tensor

from pipeline.config.components import build, built_in, locate
from pipeline.config.settings import CompleteSettings, NoiseSettings
from pipeline.curvature.method import (
    Covariances,
    Gradients,
    SquaredError,
    accumulate,
    batch_gradients,
    calibrated_variance,
)
from pipeline.curvature.noise import NOISES, Noise, SignNoise
from pipeline.data.dataset import Rows
from pipeline.runtime.errors import UserError
from pipeline.runtime.memory import Latest
from pipeline.runtime.streams import seeded, stream
from pipeline.stages.estimate.spans import Span, spans_of
from pipeline.stages.preprocess import Problem
from pipeline.stages.trained import WeightPath

# Some batches, and their unit noise as (seeds, batches, passes, rows, outputs).
Drawn = tuple[Span, Tensor]

_LATEST_ROW_NOISE: Latest[Tensor] = Latest()


class NoisyBatches:
    """One setting's way from a problem's rows to its gradients.

    Below, `weights` is (seeds, size), and `epoch` says which draw of the noise is used.
    Variances are multiples of the calibrated one, the batch size.

    Attributes:
        noise: the `Noise` that draws.
        strength: the deviation of the added noise, as a multiple of √batch_size.
        inherent_variance: of the noise that the targets hold already.
        total_variance: of the added and the inherent noise.
        rescaling: the factor on the covariance that gives S.
    """

    def __init__(self, settings: CompleteSettings) -> None:
        self.settings = settings
        self.passes = settings.estimator.passes or 1
        self.noise = build_noise(settings.noise)
        self._noise_identity = (type(self.noise), noise_keys(settings.noise))
        self._kept: dict[range, Rows] | None = None
        inherent_std = settings.noise.inherent_std
        self._set_strength(0.0 if inherent_std == "auto" else inherent_std)

    def calibrate(self, problem: Problem, weights: Tensor) -> None:
        """For `inherent_std=auto`, take that from the residuals of the one seed."""
        if self.settings.noise.inherent_std == "auto":
            (squared,), _ = problem.errors(weights, problem.data.train)
            self._set_strength(float(squared.mean().sqrt()))

    def _set_strength(self, inherent_std: float) -> None:
        settings = self.settings.noise
        calibrated = calibrated_variance(self.settings.batch_size)
        std = settings.std
        if std is None or not self.noise.is_added:
            std = self.noise.default_std(calibrated, inherent_std)
        if is_scaled(settings):
            std *= settings.scale or 0.0
        self.strength = std / calibrated**0.5
        self.inherent_variance = self.noise.inherent_variance(inherent_std) / calibrated
        self.total_variance = self.strength**2 + self.inherent_variance
        self.rescaling = 1.0
        if settings.rescale and self.total_variance:
            self.rescaling = 1 / self.total_variance

    def covariances(
        self,
        problem: Problem,
        parts: Iterable[Gradients],
        *,
        for_bound: bool = False,
        with_baseline: bool = False,
    ) -> Covariances:
        """`accumulate`, as these settings have it."""
        return accumulate(
            parts,
            self.noise,
            self.settings.estimator.structure,
            problem.model.parameters,
            problem.device,
            strength=self.strength,
            truncate=self.settings.estimator.truncate,
            for_bound=for_bound,
            with_baseline=with_baseline,
        )

    @property
    def identity(self) -> object:
        """Equal for settings whose gradients differ only by the noise's strength."""
        estimator = self.settings.estimator
        batches = (self.settings.k, estimator.passes, estimator.centre_batches)
        draw = self.settings.noise.draw
        return self._noise_identity, draw, batches, self.settings.follows_path

    def seen_share(self, problem: Problem) -> float:
        """The share of the training rows that S rests on."""
        spans = self._spans(problem, self._batches_for_estimate(problem), 1, None)
        rows = sum(len(span.batches) * self._divisor(span) for span in spans)
        return rows / problem.rows

    def keep_batches(self) -> None:
        """Hold a copy of each span's rows, for a caller who comes every epoch."""
        self._kept = {}

    def for_estimate(
        self,
        problem: Problem,
        weights: Tensor,
        epoch: int,
        path: WeightPath | None = None,
    ) -> Iterator[Gradients]:
        """Those of the k batches behind S: at `weights`, or along the path if given."""
        for span, draws in self._drawn_for_estimate(problem, epoch, path):
            at = weights if path is None else path.weights
            yield self._gradients(problem, at, span, draws)

    def of_batches(
        self, problem: Problem, weights: Tensor, epoch: int, batches: range
    ) -> Iterator[Gradients]:
        """One gradient of each of these batches."""
        for span, draws in self._drawn_by_row(problem, epoch, batches, None):
            yield self._gradients(problem, weights, span, draws)

    def with_a_second_pass(
        self,
        problem: Problem,
        weights: Tensor,
        epoch: int,
        path: WeightPath | None = None,
    ) -> Iterator[Gradients]:
        """The noise's part of `for_estimate`, and of one more pass with random signs.

        Both are at `weights`. A path gives only the rows of the batches.
        """
        generators = [stream(seed, "second pass", epoch) for seed in problem.seeds]
        for span, draws in self._drawn_for_estimate(problem, epoch, path):
            signs = [SignNoise().draw(draws.shape[1:], one) for one in generators]
            both = torch.cat([draws, torch.stack(signs).to(draws)], dim=2)
            found = self._gradients(problem, weights, span, both, with_clean=False)
            yield found._replace(remaining_variance=1.0)

    def draw_at(self, epoch: int) -> tuple[int, int]:
        """Which draw of the noise an epoch uses, and with which sign."""
        if self.settings.noise.draw == "once":
            return 0, 1
        if self.settings.noise.draw == "fresh":
            return epoch, 1
        sign = 1 if epoch % 2 else -1
        return (epoch + 1) // 2, sign

    def row_noise(self, problem: Problem, epoch: int) -> Tensor:
        """Unit noise (seeds, rows, outputs). It stays with its row, in any batch."""
        draw, sign = self.draw_at(epoch)
        shape = (problem.rows, problem.outputs)

        def make() -> Tensor:
            streams = [stream(seed, "noise", draw) for seed in problem.seeds]
            draws = [self.noise.draw(shape, generator) for generator in streams]
            return torch.stack(draws).to(problem.start)

        placement = (problem.device, problem.start.dtype)
        key = (self._noise_identity, problem.seeds, draw, shape, placement)
        noise = _LATEST_ROW_NOISE.get(key, make)
        return noise if sign > 0 else -noise

    def _drawn_for_estimate(
        self, problem: Problem, epoch: int, path: WeightPath | None
    ) -> Iterable[Drawn]:
        if self.settings.estimator.passes:
            return self._drawn_by_pass(problem, epoch)
        return self._drawn_by_row(
            problem, epoch, self._batches_for_estimate(problem), path
        )

    def _batches_for_estimate(self, problem: Problem) -> range:
        k = self.settings.k
        if self.settings.estimator.passes and k == problem.full_batches:
            return range(k + 1)  # without the rows left over, no passes would be exact
        return range(k)

    def _drawn_by_row(
        self, problem: Problem, epoch: int, batches: range, path: WeightPath | None
    ) -> Iterator[Drawn]:
        noise = self.row_noise(problem, epoch)
        for span in self._spans(problem, batches, 1, path):
            yield span, span.of(noise)[:, :, None]

    def _drawn_by_pass(self, problem: Problem, epoch: int) -> Iterator[Drawn]:
        draw, sign = self.draw_at(epoch)
        generators = [stream(seed, "passes", draw) for seed in problem.seeds]
        batches = self._batches_for_estimate(problem)
        for span in self._spans(problem, batches, self.passes, None):
            used = self.noise.useful_passes(self.passes, span.rows * problem.outputs)
            shape = (len(span.batches), span.rows, problem.outputs)
            by_seed = [self.noise.draw_passes(used, shape, one) for one in generators]
            draws = sign * torch.stack(by_seed).transpose(1, 2)
            yield span, draws.to(problem.start)

    def _spans(
        self, problem: Problem, batches: range, passes: int, path: WeightPath | None
    ) -> list[Span]:
        spans = spans_of(problem, batches, passes, path)
        return [span for span in spans if self._divisor(span) > 0]

    def _divisor(self, span: Span) -> int:
        """Centring uses up a row. Counting so keeps the mean and S unbiased."""
        if self.settings.estimator.centre_batches:
            return span.rows - 1
        return span.rows

    def _gradients(
        self,
        problem: Problem,
        weights: Tensor,
        span: Span,
        draws: Tensor,
        with_clean: bool = True,
    ) -> Gradients:
        """`weights` may also be (seeds, all batches, size), with those of each."""

        def compute(some: range) -> dict[str, Tensor]:
            own_draws = draws[:, span.positions_of(some)]
            own_span = span._replace(batches=some)
            return self._computed(problem, weights, own_span, own_draws, with_clean)

        found = problem.workers.share(span.batches, compute, problem.device)
        passes = found["from_noise"].shape[2]
        remaining = self.noise.remaining_variance(passes, span.rows * problem.outputs)
        return Gradients(found.get("clean"), found["from_noise"], span.rows, remaining)

    def _computed(
        self,
        problem: Problem,
        weights: Tensor,
        span: Span,
        draws: Tensor,
        with_clean: bool,
    ) -> dict[str, Tensor]:
        """`Gradients.from_noise`, and `Gradients.clean` if it is wanted."""
        inputs, targets = self._rows(problem, span)
        if self.settings.estimator.centre_batches:
            draws = draws - draws.mean(-2, keepdim=True)

        stack = inputs.shape[:2]  # (seeds, batches)
        if weights.ndim == 2:
            weights = weights[:, None].expand(*stack, -1)
        else:
            weights = weights[:, span.as_slice]

        outputs, pull_back = problem.model.linearise(
            weights.flatten(0, 1), inputs.flatten(0, 1)
        )
        clean, from_noise = batch_gradients(
            outputs,
            pull_back,
            targets.flatten(0, 1),
            draws.flatten(0, 1).transpose(0, 1),
            SquaredError(self._divisor(span)),
            with_clean=with_clean,
        )
        found = {"from_noise": from_noise.unflatten(0, stack)}
        if clean is not None:
            found["clean"] = clean.unflatten(0, stack)
        return found

    def _rows(self, problem: Problem, span: Span) -> Rows:
        """As (seeds, batches, rows, ...), in one block of memory."""
        if self._kept is not None and span.batches in self._kept:
            return self._kept[span.batches]
        parts = [span.of(values).contiguous() for values in problem.data.train]
        if self.settings.estimator.centre_batches:
            parts = [part - part.mean(-2, keepdim=True) for part in parts]
        if self._kept is not None:
            self._kept[span.batches] = Rows(*parts)
        return Rows(*parts)


def build_noise(settings: NoiseSettings) -> Noise:
    if not settings.own_keys:
        return built_in(NOISES, settings.name, "noise")()
    with seeded(0, "noise"):
        noise = build("noise", noise_keys(settings))
    if not isinstance(noise, Noise):
        raise UserError(
            f"{settings.own_keys['_target_']} gives a {type(noise).__name__}.\n"
            "A noise must be a subclass of pipeline.curvature.Noise."
        )
    return noise


def noise_keys(settings: NoiseSettings) -> dict[str, object]:
    """Those that build a user's noise. If it has an argument `scale`, that is one."""
    keys = settings.own_keys
    if keys and settings.scale is not None:
        accepted = inspect.signature(locate(keys, "noise")).parameters
        if "scale" in accepted:
            keys["scale"] = settings.scale
    return keys


def is_scaled(settings: NoiseSettings) -> bool:
    """Whether `noise.scale` sets the deviation."""
    return settings.scale is not None and "scale" not in noise_keys(settings)
