method: joint
max_graphemes: 1
max_sounds: 4
iterations: 8
