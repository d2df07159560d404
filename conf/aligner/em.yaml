method: em
iterations: 8
city_block: true
deletions: true
merge: true
