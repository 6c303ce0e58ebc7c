# Sensors report to the nearer of two sinks while nodes crash. Neighbours detect a crash from
# missing ACKs, blacklist the node and route around it. The links are repaired a minute later.
duration: 20m

nodes:
  grid: {columns: 8, rows: 8, spacing: 12}

radio: {preset: cc2420}

traffic:
  sink: [g0, g63]
  interval: 30s
  arrivals: poisson

failures:
  list:
    - {node: g9, at: 5m, recover: 12m}
  random: {count: 6, from: 2m, downtime: 5m}
  repair: 1m
