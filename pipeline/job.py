"""One job: a setting and its seeds, through the four stages."""

import math
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import torch

from pipeline.config import Settings
from pipeline.curvature.covariance import NotFiniteError
from pipeline.outcome import Outcome
from pipeline.stages.estimate import Estimates, estimate
from pipeline.stages.evaluate import cautions, evaluate, matrices
from pipeline.stages.preprocess import Member, preprocess
from pipeline.stages.stopping import Best
from pipeline.stages.train import Checkpoint, Trainer, evaluation_epochs
from pipeline.workers import Workers


class Job:
    """Finished seeds leave their files in `folder`/<seed>."""

    def __init__(
        self, settings: Settings, seeds: list[int], device: torch.device, workers: Workers, folder: Path
    ) -> None:
        self.settings, self.workers, self.folder = settings, workers, folder
        self.problem = preprocess(settings, seeds, device, workers)
        self.trainer = Trainer(self.problem)
        self.outcomes = [Outcome(seed) for seed in seeds]
        self.best = [Best() for _ in seeds]
        self._evaluated = set(evaluation_epochs(settings))

    def epochs(self) -> Iterator[int]:
        """Run, pausing after each epoch for as long as a seed has more to do. `state()` is valid at a pause."""
        stopping = self.settings.training.early_stopping != "none"
        for epoch in self.trainer.epochs():
            due = epoch in self._evaluated or (stopping and epoch > 0)
            for index, outcome in enumerate(self.outcomes if due else ()):
                if outcome.status == "running":
                    try:
                        self._observe(index, outcome)
                    except NotFiniteError:
                        outcome.status = "failed"
                        outcome.notes = [f"Diverged by epoch {epoch}: NaN or infinity. Try a smaller training.lr."]
            if all(outcome.status != "running" for outcome in self.outcomes):
                return
            yield epoch

    def state(self) -> dict[str, Any]:
        outcomes, best = [asdict(outcome) for outcome in self.outcomes], [vars(best) for best in self.best]
        return {"trainer": self.trainer.state(), "outcomes": outcomes, "best": best}

    def restore(self, state: dict[str, Any]) -> None:
        self.trainer.restore(state["trainer"])
        self.outcomes = [Outcome(**outcome) for outcome in state["outcomes"]]
        self.best = [Best(**best) for best in state["best"]]

    def _observe(self, index: int, outcome: Outcome) -> None:
        settings, member, checkpoint = self.settings, self.problem.members[index], self.trainer.checkpoint(index)
        epoch, last, metrics = checkpoint.epoch, checkpoint.epoch == settings.training.epochs, {}
        if settings.training.early_stopping != "none":
            if last := self.best[index].stops_at(self.problem, member, checkpoint):
                checkpoint = self.best[index].checkpoint(checkpoint)
                metrics = {"early_stopping/best_epoch": checkpoint.epoch, "early_stopping/stopped_epoch": float(epoch)}
            elif epoch not in self._evaluated:
                return
        estimates = estimate(self.problem, member, checkpoint)
        metrics |= self.workers.agree(evaluate(settings, member, checkpoint, estimates) if self.workers.leads else {})
        if not all(map(math.isfinite, metrics.values())):
            raise NotFiniteError
        outcome.points.append((epoch, metrics))
        if last:
            outcome.status, outcome.notes = "finished", cautions(settings, member, checkpoint, estimates)
            if self.workers.leads:
                self._save(member, checkpoint, estimates)

    def _save(self, member: Member, checkpoint: Checkpoint, estimates: Estimates) -> None:
        folder = self.folder / str(member.seed)
        folder.mkdir(parents=True, exist_ok=True)
        member.model.load(checkpoint.weights)
        torch.save(
            {name: value.cpu() for name, value in member.model.module.state_dict().items()}, folder / "weights.pt"
        )
        estimates.hessian.save(folder / "estimate.pt")
        if member.split and member.split.description:
            (folder / "scales.txt").write_text(member.split.description, encoding="utf-8")
        if self.settings.evaluation.matrices:
            found = matrices(self.settings, member, checkpoint, estimates)
            arrays: dict[str, Any] = {name: value.cpu().numpy() for name, value in found.items()}
            np.savez(folder / "matrices.npz", **arrays)
