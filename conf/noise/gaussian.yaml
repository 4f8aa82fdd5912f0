name: gaussian
std: null  # √(batch_size − inherent_std²)
inherent_std: 0.0
rescale: false
draw: once
