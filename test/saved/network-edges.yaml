format: 1
model: network
edges: { packed: CAABABAA, people: 4, pairs: 4, repeats: 0, self_loops: 0 }
set: { beta: 1 }
replicates: 1
seed: 1
