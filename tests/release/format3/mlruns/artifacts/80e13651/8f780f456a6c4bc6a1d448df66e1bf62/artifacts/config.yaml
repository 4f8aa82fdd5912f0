dataset:
  name: gaussian
  _target_: pipeline.data.generated.Generated
  rows: 320
  held_out: 32
  features: 3
  std: 2.0
  noise_std: 0.1
  noise_shape: gaussian
  condition_number: null
model:
  name: mlp
  _target_: pipeline.models.mlp.MLP
  hidden:
  - 5
  bias: true
  activation: relu
noise:
  name: gaussian
  std: 4.0
  scale: null
  inherent_std: 0.0
  rescale: false
  draw: once
estimator:
  name: low_rank
  passes: null
  centre_batches: false
  truncate: 0.0
training:
  name: minibatch
  start_distance: null
  epochs: 2
  lr: 0.001
  shuffle: true
  early_stopping: none
  patience: 10
evaluation:
  points: 2
  spacing: even
  radius: 0.1
  matrices: false
metrics: {}
batch_size: 16
k: 20
dtype: float32
device: cpu
seed: 0
