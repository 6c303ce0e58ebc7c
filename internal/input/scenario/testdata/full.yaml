# Every section, in both of YAML's styles.
version: 1
name: "Köln harbour"
seed: 7
duration: 1d12h
engine: inline
coordinates: metres
area: [0, 0, 600, 400.5]
nodes:
  file: sensors.csv
  encoding: windows-1252
  columns: {id: name, x: 2, y: 3}
  decimal: comma
  filter: {highway: street_lamp, level: [0, 1]}
  list:
    - {id: 007, x: 0, y: -0.5}
    - id: café
      x: 1e2
      y: 40
  random: {count: 500, width: 1000, height: 1000}
  grid: {columns: 20, rows: 20, spacing: 30}
obstacles:
  file: /srv/city maps/buildings.geojson
  filter: {building: "*"}
  units: ft
  scale: 2
  simplify: 0.5
  walls: [[[0, 0], [10, 5], [10, 20]]]
  polygons: [[[20, 0], [30, 0], [30, 10]]]
topology: {graph: half-theta6, max_link: 80}
radio: {preset: cc2420, tx_power: -5, wall_loss: 12, mains: [sinks, relays]}
routing: {algorithm: waypoint, hop_limit: 1_000}
traffic:
  pairs: [[007, café]]
  sink: 007
  interval: 5m
  jitter: 250ms
failures:
  list: [{node: café, at: 1h, recover: 2h}]
  random: {count: 3, among: relays, downtime: 10m}
  repair: 30s
measure: [shortest, geodesic]
output: {journeys: 100, report: false, pcap: true}
sweep:
  seeds: 10
  vary:
    routing.algorithm: [greedy, waypoint]
    topology: [{graph: theta6}, {graph: half-theta6}]
