# @package _global_
# Networks of five sizes, each started near the teacher that made its data.
defaults:
  - override /dataset: teacher
  - override /model: mlp

seed: [0, 10, 20, 30, 40, 50, 60, 70, 80, 90]
dataset:
  hidden: ${model.hidden}
  bias: ${model.bias}
model:
  bias: false
training:
  start_distance: 3.0
evaluation:
  spacing: log

experiment:
  grid:
    model.hidden: "[10],[20],[10,10],[20,10],[20,10,5]"
  columns: [error/r, error/r_clean, mae/test]
  figures:
    mlp_sizes:
      columns: model.hidden
      panels:
        - {y: [error/r, error/r_clean], log: x}
        - {y: [mae/test], log: xy}
