# @package _global_
# Noise spreads the batch gradients into the shape of Σ, and leaves their mean. The paper gives no sizes for this figure.
defaults:
  - override /dataset: gaussian_dense
  - override /training: none

dataset:
  features: 2
  rows: 102400
training:
  start_distance: 1.0
evaluation:
  matrices: true

experiment:
  figures:
    gradient_ellipses: {kind: ellipses}
