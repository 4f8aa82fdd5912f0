# @package _global_
# The paper's Table 1: the estimate and its baselines after training, on the four public data sets.
seed: [0, 10, 20, 30, 40, 50, 60, 70, 80, 90]
evaluation:
  spacing: log

experiment:
  grid:
    dataset: wave,bike,housing,wine
    model: linear,mlp
  columns: [mse/test, error/r_clean, error/r_clean_scaled, error/r]
  figures:
    table1:
      columns: model
      panels:
        - {x: dataset, y: [error/r, error/r_clean, error/r_clean_scaled]}
  paper:
    - where: {dataset: wave, model: linear}
      values: {mse/test: "1.7e-10", error/r_clean: 1.0 ± 0.0, error/r_clean_scaled: 1.0 ± 6e-8, error/r: 0.02 ± 0.01}
    - where: {dataset: bike, model: linear}
      values: {mse/test: "0.448", error/r_clean: 0.99 ± 4e-4, error/r_clean_scaled: 0.65 ± 0.02, error/r: 0.29 ± 0.05}
    - where: {dataset: housing, model: linear}
      values: {mse/test: "0.322", error/r_clean: 0.99 ± 9e-4, error/r_clean_scaled: 2.05 ± 0.30, error/r: 0.23 ± 0.24}
    - where: {dataset: wine, model: linear}
      values: {mse/test: "0.474", error/r_clean: 0.99 ± 2e-3, error/r_clean_scaled: 0.42 ± 0.13, error/r: 0.17 ± 0.10}
    - where: {dataset: wave, model: mlp}
      values: {mse/test: "6.9e-8", error/r_clean: 1.0 ± 4e-8, error/r: 0.02 ± 0.01}
    - where: {dataset: bike, model: mlp}
      values: {mse/test: "0.227", error/r_clean: 1.0 ± 2e-4, error/r: 0.18 ± 0.04}
    - where: {dataset: housing, model: mlp}
      values: {mse/test: "0.286", error/r_clean: 0.99 ± 0.01, error/r: 0.51 ± 0.35}
    - where: {dataset: wine, model: mlp}
      values: {mse/test: "0.421", error/r_clean: 0.99 ± 1e-3, error/r: 0.22 ± 0.11}
