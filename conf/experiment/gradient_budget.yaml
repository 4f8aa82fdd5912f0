# @package _global_
# Beyond the paper: r against the gradients spent at the trained weights. A paired pass counts as two.
seed: [0, 10, 20, 30, 40, 50, 60, 70, 80, 90]
evaluation:
  points: 1

experiment:
  grid:
    dataset: bike,housing,wine
    model: linear,mlp
    noise: gaussian,paired
    estimator.passes: 1,8,32,64
  columns: [cost/gradients, error/r, error/r_ggn, error/r_bound]
  figures:
    gradient_budget:
      rows: model
      columns: dataset
      panels:
        - {x: cost/gradients, along: estimator.passes, y: [error/r], log: xy, floor: 0.001}
