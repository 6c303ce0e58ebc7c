# RPL on a grid of duty-cycled radios. The nodes build a DODAG, and repair it when the busiest node fails.
# To compare, add: --set routing.algorithm=competitive-face --set topology.discovery=hello
nodes:
  grid: {columns: 7, rows: 7, spacing: 20}
radio: {preset: cc2420, low_power_listening: true}
routing: {algorithm: rpl}
duration: 1h
traffic: {sink: g0, interval: 1m, start: 3m}
failures:
  list: [{node: g22, at: 5m}]
