# Replays a link survey: each link has the packet delivery ratio (PDR) that was measured on it.
# simd calibrate fits a propagation model to the same two files, to predict links that were not measured.
nodes: {file: data/office-nodes.csv, heights: true}
topology: {graph: fenced-theta6}
radio:
  preset: at86rf231
  links: {file: data/office-links.csv}
traffic: {sink: gateway, interval: 10s}
duration: 10m
