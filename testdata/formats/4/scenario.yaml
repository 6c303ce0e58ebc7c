name: leaves
nodes:
  list:
    - {id: gate, x: 0, y: 0}
    - {id: meter, x: 50, y: 0}
    - {id: valve, x: 48, y: 11}
  leaves: [meter, valve]
relays:
  list:
    - {id: first, x: 26, y: 3}
    - {id: second, x: 25, y: -6}
    - {id: stray, x: 65, y: 0}
topology: {graph: fenced-theta6, range: 30}
traffic:
  pairs: [[meter, gate], [gate, valve], [meter, valve]]
  messages: 9
  interval: 1m
failures: {list: [{node: first, at: 150s}], repair: 1m}
output: {journeys: all, report: false}
