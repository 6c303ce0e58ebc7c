version: 1
name: s
seed: 1
duration: 0
engine: goroutine
coordinates: auto
nodes:
  list:
    - {id: a, x: 0, y: 0}
    - {id: b, x: 9, y: 0}
obstacles:
  corners: relay
topology:
  graph: theta6
  max_link: 0
radio:
  model: ideal
routing:
  algorithm: competitive-face
  hop_limit: 0
traffic:
  pairs: any
  messages: 1000
  interval: 1s
  arrivals: periodic
  jitter: 0
  payload: 20
failures:
  repair: 0
  forget_after: 1
  forget_for: 10m
output:
  journeys: all
  report: true
  pcap: false
