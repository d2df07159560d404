method: hillclimb
window: 11
defer_ties: true
easy_first: true
conservative: true
correction_rounds: 3
growth: 0.05
