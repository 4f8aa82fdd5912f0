# @package _global_
# The estimate while a network trains. These are the runs of table1.
seed: [0, 10, 20, 30, 40, 50, 60, 70, 80, 90]
evaluation:
  spacing: log

experiment:
  grid:
    dataset: wave,bike,housing,wine
    model: mlp
  columns: [error/r, error/r_ggn, error/r_clean, mse/test]
  figures:
    mlp_training:
      columns: dataset
      panels:
        - {y: [error/r, error/r_clean], log: xy}
        - {y: [mse/test], log: xy}
