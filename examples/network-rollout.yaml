title: Who should get scarce doses when some people have many contacts?
model: network
seed: 1
replicates: 20
days: 200
set:
  population: 50000
  graph: barabasi-albert
  beta: 0.01
  initial_exposed: 10
  death_chance: 1%
  efficacy: 90%
  protection_delay: 7
  dose_limit: 500
scenarios:
  no-vaccine: {}
  at-random: { rollout_doses: 500 }
  best-connected: { rollout_doses: 500, rollout_order: best-connected }
  rings: { ring_depth: 1, ring_trigger: 0, tracing_success: 70% }
