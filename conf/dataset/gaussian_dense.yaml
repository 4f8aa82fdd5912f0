defaults:
  - gaussian
  - _self_

name: gaussian_dense
correlated: true  # each seed draws a covariance with the same diagonal
