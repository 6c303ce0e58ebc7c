version: 1
name: stored
seed: 224048199017293
duration: 0
engine: goroutine
coordinates: auto
nodes:
  list:
    - {id: a, x: 0, y: 10}
    - {id: b, x: 40, y: 12}
    - {id: c, x: 22, y: 30}
obstacles:
  polygons:
    - [[15, 0], [25, 0], [20, 20]]
  corners: relay
topology:
  graph: theta6
  max_link: 25
radio:
  model: ieee802154
  preset: cc2420
  tx_power: 0
  sensitivity: -95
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
  receive_current: 18.8
  listen_current: 0
  sleep_current: 0.02
  battery: 27000
  wall_loss: opaque
  mains: [sinks]
routing:
  algorithm: competitive-face
  hop_limit: 0
traffic:
  pairs: any
  messages: 4
  interval: 1s
  arrivals: periodic
  jitter: 0
  payload: 20
failures:
  list:
    - {node: c, at: 1.5s, recover: 0}
  repair: 1s
  forget_after: 3
  forget_for: 10m
measure: [shortest, geodesic]
output:
  journeys: none
  report: false
  pcap: false
