# The half-Θ6 graph of a grid. Half of the pairs need the paper's negative routing,
# whose bound on stretch is 18 instead of 2.
nodes:
  grid: {columns: 12, rows: 12, spacing: 30}

topology: {graph: half-theta6}
routing: {algorithm: competitive}

traffic: {pairs: any, messages: 2000}
measure: [shortest]
