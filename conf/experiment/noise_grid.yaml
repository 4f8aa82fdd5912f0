# @package _global_
# The best deviation of the noise is √n, whatever the scale of the data.
defaults:
  - override /training: none

seed: [0, 10, 20, 30, 40, 50, 60, 70, 80, 90]
dataset:
  rows: 100000
  features: 2

experiment:
  grid:
    dataset.std: 1,2,4
    batch_size: 128,256,512,1024,2048
    noise.std: 10,11.3,16,22.6,27,32,38,45.3,50
  columns: [error/r]
  figures:
    noise_grid:
      rows: dataset.std
      columns: batch_size
      panels:
        - {x: noise.std, y: [error/r], log: y}
