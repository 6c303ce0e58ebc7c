# Written by simd calibrate. Links among the nodes of nodes.csv are in channel.csv: as measured, or else
# as predicted. A node that you add or move, and a planned relay, follow the fitted path loss and shadowing.
# Without radio.links, every link does. The fit has the walls' losses in it, so give any map a wall_loss of 0.
version: 1
name: links
coordinates: metres
nodes:
  file: nodes.csv
  heights: true
topology:
  graph: fenced-theta6
radio:
  model: ieee802154
  sensitivity: -82.24
  reference_loss: 0
  path_loss_exponent: 6.688
  shadowing: 4.22
  max_success: 0.98
  links:
    file: channel.csv
    missing: unmeasured
    tx_power: 0
plan:
  detour: 0
