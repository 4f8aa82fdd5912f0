name: dense
passes: null  # the gradients seen in the epoch
centre_batches: false
truncate: 0.0
