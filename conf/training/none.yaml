name: none
start_distance: null
