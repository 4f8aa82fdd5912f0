# @package _global_
# The truncated covariance, for small batches. It helps where heavy tails meet residuals.
defaults:
  - override /training: none

seed: [0, 10, 20, 30, 40, 50, 60, 70, 80, 90]
dataset:
  rows: 20000
batch_size: 4

experiment:
  grid:
    dataset: heavy_tailed,gaussian
    estimator.truncate: 0,0.002,0.01
    training.start_distance: 0.01,0.1,0.3,1
  columns: [error/r]
  figures:
    truncation:
      columns: dataset
      panels:
        - {x: training.start_distance, y: [error/r], log: xy}
