# A fitted study, with its model and its data written in.
# Under "parameters" are the best values. The draws under "set" replace them, which gives every
# result its uncertainty; remove those to run the best fit alone.

format: 1
title: Made-up arrivals
parameters:
  rate:
    value: 4
  first: 0
compartments:
  X: first
flows:
  arrival:
    to: X
    rate: rate
outcomes:
  arrived: final(X)
days: 10
observed:
  - series: arrival
    daily: [3, 9, -2, 6]
    first_day: 1
fit:
  free:
    rate: [0, 50]
set:
  rate:
    draws: [2.0051025, 6.00946096, 3.78774163, 4.21942368, 5.64027764, 2.3662393, 4.14067638, 3.86230371, 4.4958771, 3.53927133, 7.84787739, 0.154735216, 0.166118362, 7.83642533, 1.09655921, 6.97064032, 1.70506072, 6.32061495, 3.69732722, 4.31745508, 4.91916361, 3.08148457, 12.6276497, 0, 5.96772967, 2.04567495, 6.50160779, 1.53285281, 2.68070571, 5.3220578, 3.37344057, 4.69339873, 5.7246576, 2.28329489, 3.93813841, 4.06245599, 0.128510971, 7.87426692, 2.85359573, 5.14797839]
