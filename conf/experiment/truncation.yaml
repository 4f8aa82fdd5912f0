# @package _global_
# The truncated covariance, for small batches. It helps with heavy tails, and only costs bias without them.
defaults:
  - override /training: none

seed: [0, 10, 20, 30, 40, 50, 60, 70, 80, 90]
dataset:
  rows: 20000
k: 1250

experiment:
  grid:
    dataset: heavy_tailed,gaussian
    estimator.truncate: 0,0.005
    batch_size: 2,4,8,16
  columns: [error/r]
  figures:
    truncation:
      columns: dataset
      panels:
        - {x: batch_size, y: [error/r], log: xy}
