package planner

import (
	"iter"
	"slices"

	"thetanet/internal/routing"
	"thetanet/internal/topology"
)

// routeIndex tells which trips pass each node while all nodes live.
type routeIndex struct {
	trips  []trip
	byNode [][]int32
}

// index keeps the trips that arrive. Each hop will cost a walk when its node dies, so their number has a limit.
func (w *walker) index(trips iter.Seq[trip], mostHops int64) (routes routeIndex, isWhole bool) {
	routes.byNode = make([][]int32, len(w.Points))
	hops := int64(0)
	for t := range trips {
		path, last := w.walk(t.from, t.to, noDeath)
		hops += int64(len(path))
		if hops > mostHops {
			return routes, false
		}
		if last.Link != routing.Arrived {
			continue
		}
		for _, node := range path {
			routes.byNode[node] = append(routes.byNode[node], int32(len(routes.trips)))
		}
		routes.trips = append(routes.trips, t)
	}
	return routes, true
}

// through lists the trips that pass any of some nodes.
func (r routeIndex) through(nodes []topology.NodeID) (trips []trip) {
	var numbers []int32
	for _, node := range nodes {
		numbers = append(numbers, r.byNode[node]...)
	}
	slices.Sort(numbers)
	for _, number := range slices.Compact(numbers) {
		trips = append(trips, r.trips[number])
	}
	return trips
}
