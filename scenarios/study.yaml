# Three routers, on four kinds of random map, at four densities:
#   simd sweep scenarios/study.yaml --out runs/study
# Each seed draws new obstacles, sensors and messages, and the routers all get the same ones.
nodes:
  random: {count: 100, width: 1000, height: 1000}

traffic: {messages: 200}
measure: [geodesic]   # the shortest path around the obstacles, for each route's stretch

sweep:
  seeds: 10
  vary:
    routing.algorithm: [competitive-face, gpsr, greedy]
    obstacles.random:
      - {count: 0}
      - {count: 40, shape: blocks, size: 100}
      - {count: 40, shape: walls, size: 200}
      - {count: 10, shape: walls, size: 500}
    nodes.random.count: [50, 100, 200, 400]
