package experiment

import (
	"fmt"
	"math"
	"slices"

	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/graphs"
	"thetanet/internal/topology"
)

// wallGrid is the graph G of the lower bound: c rows of c nodes, each row one wall.
// Rows are one unit apart and columns 2c, and every second row is shifted by half a
// column. The unit shrinks as c grows, to keep the grid 1 km wide.
func wallGrid(c int, router string) *instance {
	in := &instance{
		name: fmt.Sprintf("%s-c%d-grid", LowerBoundName, c), graph: graphs.Theta6, router: router,
		about: fmt.Sprintf("%d rows of %d nodes. Each row is a wall, so a message must zigzag from s up to t.", c, c),
	}
	unit, middle := 1000*metre/(2*c*c), c/2
	place := func(halfColumns, y int) geom.Point { return geom.Point{X: int32(halfColumns * c * unit), Y: int32(y)} }
	in.add(sourceID, place(2*middle, 0))
	in.add(targetID, place(2*middle, (c+1)*unit))
	for row := range c {
		var previous node
		for column := range c {
			// The outer rows rise to a ridge that points inward, one grid step a column.
			// On a flat row, half of the nodes would link to a neighbour instead of s or t.
			y, ridge := (row+1)*unit, min(column, c-1-column)
			switch row {
			case 0:
				y += ridge
			case c - 1:
				y -= ridge
			}
			next := in.add(fmt.Sprintf("r%dc%d", row, column), place(2*column+row%2, y))
			if column > 0 {
				in.walls = append(in.walls, wall{previous, next})
			}
			previous = next
		}
	}
	return in
}

// untilCut returns a route up to its first c√c steps that are not vertical. A longer
// one would leave the adversary too many nodes to keep.
func untilCut(network *topology.Topology, route []topology.NodeID, c int) []topology.NodeID {
	allowed := int(math.Sqrt(float64(c * c * c)))
	for i := 1; i < len(route); i++ {
		if network.Points[route[i-1]].X == network.Points[route[i]].X {
			continue
		}
		allowed--
		if allowed == 0 {
			return route[:i+1]
		}
	}
	return route
}

// cutDown is the graph G′: only the neighbourhoods of some nodes of the grid. A node's
// neighbourhood is itself, the ends of its links and walls, and the walls between those.
func cutDown(grid *instance, network *topology.Topology, centres []topology.NodeID) *instance {
	farEnd := func(spoke geom.Spoke) topology.NodeID { return network.NodeAt(spoke.To) }
	wallEnds := func(node topology.NodeID) []topology.NodeID {
		return lists.Map(network.Walls.StarOf(network.Points[node]), farEnd)
	}
	keptNodes, keptWalls := map[string]bool{}, map[[2]string]bool{}
	for _, centre := range distinct(centres) {
		neighbourhood := slices.Concat([]topology.NodeID{centre}, network.Links.Of(centre), wallEnds(centre))
		for _, node := range neighbourhood {
			keptNodes[network.Names[node]] = true
			for _, end := range wallEnds(node) {
				if slices.Contains(neighbourhood, end) {
					keptWalls[[2]string{network.Names[node], network.Names[end]}] = true
				}
			}
		}
	}
	return &instance{
		graph: grid.graph, router: grid.router,
		nodes: lists.Filter(grid.nodes, func(n node) bool { return keptNodes[n.id] }),
		walls: lists.Filter(grid.walls, func(w wall) bool { return keptWalls[[2]string{w.from.id, w.to.id}] }),
	}
}
