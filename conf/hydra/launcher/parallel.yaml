# One process per core. Each gets its share of the threads.
defaults:
  - joblib

n_jobs: -1
batch_size: 1
pre_dispatch: n_jobs
