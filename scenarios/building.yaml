# A synthetic office building with three floors. Its sensors report to a gateway on the ground floor.
#   simd plan scenarios/building.yaml
#   simd run plans/building/scenario.yaml
name: building
duration: 6h
coordinates: metres

nodes: {file: data/building-nodes.csv}    # has a column floor

obstacles:
  file: data/building.geojson
  as: outlines                            # each polygon is a room, with thin walls
  floors: true                            # from each room's level, such as 0-2 or 1;2
  floor_height: 3.5m

radio:
  preset: cc2652r
  wall_loss_property: loss
  floor_loss: [15, 4]                     # dB for the first slab, and for each further one
  low_power_listening: true

routing: {algorithm: rpl}                 # which can use links that cross on the plane

traffic:
  sink: gateway
  start: 10m                              # once the network has formed
  classes:                                # by the nodes' column kind
    air: {from: {kind: air}, interval: 5m}
    meters: {from: {kind: meter}, interval: 30m, payload: 40}

plan: {height: 2.5m}                      # relays go under the ceiling

output: {journeys: 200}
