# A U-shaped building stands between two sensors. The message must move away
# from its destination before it can reach it:
#   simd run scenarios/courtyard.yaml
#   simd replay runs/courtyard
nodes:
  list:
    - {id: inside, x: 50, y: 40}
    - {id: behind, x: 50, y: 90}

obstacles:
  polygons:
    - [[10, 10], [25, 10], [25, 55], [75, 55], [75, 10], [90, 10], [90, 70], [10, 70]]

traffic:
  pairs: [[inside, behind], [behind, inside]]
  messages: all            # one for each pair
