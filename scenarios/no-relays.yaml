# Sensors only, with no relays at the corners. Walls then only block links, and
# the summary says which guarantees are lost. To compare with GPSR, add
#   --set routing.algorithm=gpsr --set 'topology={graph: range, range: 45}'
nodes:
  random: {count: 150, width: 300, height: 200}

obstacles:
  corners: none
  polygons:
    - [[40, 40], [120, 40], [120, 70], [70, 70], [70, 150], [40, 150]]
    - [[170, 110], [260, 120], [255, 160], [165, 150]]
  walls:
    - [[0, 0], [150, 20], [150, 120]]

measure: [geodesic]
