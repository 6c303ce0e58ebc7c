# Three routers among the same buildings, as the sensors get denser:
#   simd sweep scenarios/sweep.yaml --out runs/study
nodes:
  random: {count: 100, width: 500, height: 400}

obstacles:
  polygons:
    - [[60, 60], [200, 70], [195, 110], [105, 104], [100, 190], [55, 186]]
    - [[270, 50], [430, 60], [425, 170], [385, 168], [388, 98], [268, 90]]
    - [[180, 170], [320, 180], [316, 230], [176, 220]]
    - [[70, 270], [220, 290], [214, 340], [64, 320]]
    - [[300, 290], [400, 280], [396, 220], [440, 216], [448, 330], [304, 342]]

traffic: {messages: 500}
measure: [geodesic]

sweep:
  seeds: 10
  vary:
    # gpsr runs on both graphs, and the other two need Θ6. The combinations
    # that cannot work are skipped with a warning.
    routing.algorithm: [competitive-face, waypoint, gpsr]
    topology: [{graph: theta6}, {graph: range, range: 70}]
    nodes.random.count: [50, 100, 200, 400]
