# Relay placement. Sixty sensors in a synthetic city quarter report to one gateway.
#   simd plan scenarios/plan.yaml
#   simd run plans/quarter/scenario.yaml
# Then try --set plan.survive=1.
name: quarter
duration: 6h
area: [140, 240, 350, 450]
crop: touching                            # keeps the buildings that cross the area's edge

nodes:
  list: [{id: gateway, x: 245, y: 345}]   # in the park; mains-powered
  random: {count: 59}

obstacles: {file: data/quarter.wkt}

topology: {graph: fenced-theta6}          # simd run then shows the connectivity without relays

radio:
  preset: cc2420
  low_power_listening: true
  battery: 2500mAh

traffic: {sink: gateway, interval: 5m}

plan:
  detour: 0                               # connectivity only; the report shows what shorter paths would cost

output: {journeys: 200}
