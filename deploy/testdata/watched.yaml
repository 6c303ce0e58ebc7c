# A run that moves every metric: a real radio, repeaters, walls and both reference lengths.
nodes:
  random: {count: 30, width: 120, height: 120}
obstacles:
  polygons:
    - [[40, 40], [80, 45], [75, 80], [45, 70]]
topology: {max_link: 30}
radio: {preset: cc2420}
traffic: {interval: 1s}
duration: 5m
measure: [shortest, geodesic]
