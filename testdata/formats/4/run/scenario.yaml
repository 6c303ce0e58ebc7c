version: 1
name: leaves
seed: 1
duration: 0
engine: goroutine
coordinates: auto
nodes:
  list:
    - {id: gate, x: 0, y: 0}
    - {id: meter, x: 50, y: 0}
    - {id: valve, x: 48, y: 11}
  leaves: [meter, valve]
relays:
  units: m
  scale: 1
  list:
    - {id: first, x: 26, y: 3}
    - {id: second, x: 25, y: -6}
    - {id: stray, x: 65, y: 0}
  inside: drop
obstacles:
  corners: none
topology:
  graph: fenced-theta6
  range: 30
  max_link: 0
radio:
  model: ideal
routing:
  algorithm: competitive-face
  hop_limit: 0
traffic:
  pairs:
    - [meter, gate]
    - [gate, valve]
    - [meter, valve]
  messages: 9
  interval: 1m
  arrivals: periodic
  jitter: 0
  payload: 20
failures:
  list:
    - {node: first, at: 2m30s, recover: 0}
  repair: 1m
  forget_after: 1
  forget_for: 10m
output:
  journeys: all
  report: false
  pcap: false
