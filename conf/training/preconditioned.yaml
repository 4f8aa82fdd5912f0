# Algorithm 1. The paper has one schedule for an update per epoch, and another for an update every few batches.
name: preconditioned
start_distance: null
optimizer: gd
precondition: true
gradient: noisy
update_every: null
epochs: ${oc.select:dataset.usual.${if:${training.update_every},stochastic,full_batch}.epochs,100}
lr: ${oc.select:dataset.usual.${if:${training.update_every},stochastic,full_batch}.lr,${if:${training.update_every},0.01,0.1}}
warmup_epochs: ${oc.select:dataset.usual.warmup.epochs,10}
warmup_lr: ${oc.select:dataset.usual.warmup.lr,0.01}
decay: 0.0
damping: 0.1
early_stopping: none
patience: 10
