# A made-up study in format 1, with every kind of value. It must open, unchanged, in every version.
format: 1
model: rollout
title: Saved study
start: 2021-01-01
days: 120
groups:
  names: [0-59, 60+]
  sizes: [80000, 20000]
  contacts: [[10, 1], [4, 3]]
parameters:
  price: { value: 12, unit: euros, min: 0, about: Cost of a dose }
let:
  sick: I + H
outcomes:
  cost: { value: price * total(doses_given), better: neither }
  sickest_day: day_of_max(sick)
set:
  r0: 1.8
  susceptibility: [0.9, 1]
  mask_share: { linear: { 0: 40%, 90: 0 } }
  contact_reduction: { steps: { 2021-01-20: 0.2, 60: 0 } }
vaccines:
  pair:
    all_or_nothing: true
    waning_days: 400
    doses:
      - { efficacy: { infection: 50%, death: 60% }, days_to_protect: 10 }
      - { efficacy: { infection: 90%, transmission: 30%, death: 80% }, gap_days: 28 }
campaign:
  start: 2021-01-05
  doses_per_day: 0.5%
  supply: 50%
  uptake: [0.7, 0.9]
  priority: [{ groups: 60+, share: 80% }]
scenarios:
  none: { campaign: { doses_per_day: 0 } }
  planned: {}
  recorded: { campaign: { doses_per_day: { daily: [100, 0, 250], first_day: 4, outside: zero } } }
