# Replays a survey as the channel: each link carries the share of frames that was measured on it.
# simd calibrate fits a channel to the same two files, for places that were never measured.
nodes: {file: data/office-nodes.csv, heights: true}
topology: {graph: fenced-theta6}
radio:
  preset: at86rf231
  links: {file: data/office-links.csv}
traffic: {sink: gateway, interval: 10s}
duration: 10m
