method: multipass
passes: 3
batches: 10
