version: 1
name: office
seed: 1
duration: 2m
engine: goroutine
coordinates: metres
nodes:
  list:
    - {id: gate, x: 3, y: 3, floor: 0}
    - {id: desk, x: 8, y: 4, floor: 1}
    - {id: loft, x: 8, y: 4, floor: 2}
    - {id: boiler, x: 2, y: 6, floor: -1}
    - {id: shed, x: 16, y: 2, floor: 1}
obstacles:
  file: ../office.geojson
  sha256: "0fd10c12f36a33d49ad5dd434837f51b9da96fcddd5b3c923bded1aec32c6b8f"
  units: m
  scale: 1
  as: solid
  barriers: false
  simplify: 0
  corners: none
  heights: true
  floors: true
topology:
  graph: fenced-theta6
  range: 0
  min_success: 0.9
  max_link: 0
radio:
  model: ieee802154
  preset: nrf52840
  tx_power: 0
  sensitivity: -100
  noise: 0
  cca_threshold: 0
  lock_threshold: -5
  reference_loss: 55
  path_loss_exponent: 2.4
  shadowing: 4
  cut_off: 6
  cca_misses_ended: false
  sinr_misses_ended: false
  acks: true
  retries: 3
  min_backoff_exponent: 3
  max_backoff_exponent: 5
  max_backoffs: 4
  resends: 2
  resend_pause: 40ms
  queue: 32
  low_power_listening: false
  wake_interval: 125ms
  check_time: 1.2ms
  phase_lock: true
  phase_guard: 1ms
  voltage: 3
  send_current: 0
  receive_current: 6.53
  listen_current: 0
  sleep_current: 0.00316
  battery: 27000
  wall_loss: 3
  mains: [sinks]
  floor_loss: [12, 4]
routing:
  algorithm: competitive-face
  hop_limit: 0
traffic:
  pairs: sink
  sink: [gate]
  messages: unlimited
  interval: 1m
  arrivals: periodic
  jitter: 0
  payload: 20
failures:
  repair: 0
  forget_after: 3
  forget_for: 10m
output:
  journeys: all
  report: false
  pcap: false
