# @package _global_
experiment:
  grid:
    training: preconditioned
    dataset.rows: 640
    training.epochs: 3
    training.warmup_epochs: 1
  parts:
    plain: {}
    stochastic: {training.update_every: 7, training.decay: 0.5}
    passes: {noise: paired, estimator.passes: 3, dataset.rows: 651}
    leftover: {dataset.rows: 667, k: 31, training.update_every: 5, noise.draw: fresh}
    mlp: {model: mlp, model.hidden: [3], estimator: blocks, training.lr: 0.01}
    stopped: {training.early_stopping: risk, training.patience: 1}
  figures:
    r: {panels: [{y: [error/r], part: plain}]}
