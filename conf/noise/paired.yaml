name: paired
std: null  # √batch_size. Noise that is already in the targets cancels
rescale: false
draw: once
