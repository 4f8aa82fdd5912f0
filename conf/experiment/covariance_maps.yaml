# @package _global_
# Σ beside the covariances of the clean and the noisy gradients. The figure shows the first seed.
defaults:
  - override /training: none

seed: [0, 10, 20, 30, 40, 50, 60, 70, 80, 90]
evaluation:
  matrices: true

experiment:
  grid:
    dataset: gaussian_dense,gaussian
  figures:
    covariance_maps:
      kind: heat_maps
      panels:
        - {y: [hessian], title: Σ}
        - {y: [clean]}
        - {y: [estimate]}
