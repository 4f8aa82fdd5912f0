# @package _global_
# A ReLU network's Hessian depends on the targets only outside its per-layer blocks. The figure shows the first seed.
defaults:
  - override /dataset: teacher
  - override /model: mlp
  - override /training: none

seed: [0, 10, 20, 30, 40, 50, 60, 70, 80, 90]
dataset:
  rows: 10000
  features: 2
  noise_std: 0.0
  hidden: ${model.hidden}
model:
  hidden: [5]
  bias: false
training:
  start_distance: 0.1
evaluation:
  matrices: true

experiment:
  columns: [error/r, error/r_ggn, error/r_clean]
  figures:
    relu_hessian:
      kind: heat_maps
      wrap: 3
      panels:
        - {y: [noisy_hessian]}
        - {y: [hessian]}
        - {y: [noisy_hessian, hessian]}
        - {y: [estimate]}
        - {y: [estimate, noisy_hessian]}
        - {y: [estimate, hessian]}
        - {y: [clean]}
        - {y: [clean, noisy_hessian]}
        - {y: [clean, hessian]}
