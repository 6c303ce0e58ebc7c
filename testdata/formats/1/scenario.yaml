version: 1
name: stored
nodes: {list: [{id: a, x: 0, y: 10}, {id: b, x: 40, y: 12}, {id: c, x: 22, y: 30}]}
obstacles: {polygons: [[[15, 0], [25, 0], [20, 20]]]}
topology: {max_link: 25}
radio: {preset: cc2420}
traffic: {messages: 4}
failures: {list: [{node: c, at: 1500ms}], repair: 1s}
measure: [shortest, geodesic]
output: {report: false}
