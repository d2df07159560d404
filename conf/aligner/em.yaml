method: em
iterations: 8
