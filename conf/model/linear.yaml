name: linear
_target_: pipeline.models.mlp.MLP
bias: false
