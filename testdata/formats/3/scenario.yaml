name: office
duration: 2m
coordinates: metres
obstacles:
  file: office.geojson
  floors: true
  heights: true
nodes:
  inside: keep
  list:
    - {id: gate, x: 3, y: 3, floor: 0}
    - {id: desk, x: 8, y: 4, floor: 1}
    - {id: loft, x: 8, y: 4, floor: 2}
    - {id: boiler, x: 2, y: 6, floor: -1}
    - {id: shed, x: 16, y: 2, floor: 1}
radio: {preset: nrf52840, wall_loss: 3, floor_loss: [12, 4]}
traffic: {sink: gate, interval: 1m}
output: {journeys: all, report: false}
