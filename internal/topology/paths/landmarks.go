package paths

import (
	"cmp"
	"math"
	"slices"

	"thetanet/internal/base/parallel"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
	"thetanet/internal/topology"
)

// landmarks hold the distances along a graph from a few vertices to all. By the triangle inequality they bound
// what is left of a path far better than the straight line does (the ALT search of Goldberg and Harrelson).
// Each link counts its whole steps, which is less than its cost.
type landmarks [][]int32

const (
	landmarkCount = 16
	// boundCount is how many of them one search consults.
	boundCount = 6
)

// newLandmarks spreads them over the largest component of a graph.
func newLandmarks(points []geom.Point, graph *topology.Graph) landmarks {
	chosen := farthestFirst(points, largestComponent(graph.Components()))
	l := make(landmarks, len(chosen))
	parallel.Each(len(chosen), func(i int) { l[i] = distancesFrom(points, graph, chosen[i]) })
	return l
}

// largestComponent lists the vertices of a graph's largest component.
func largestComponent(components []topology.NodeID) (vertices []int32) {
	largest, _ := spatial.Commonest(components)
	for vertex, label := range components {
		if label == largest {
			vertices = append(vertices, int32(vertex))
		}
	}
	return vertices
}

// farthestFirst takes, again and again, the candidate that is farthest from those taken.
func farthestFirst(points []geom.Point, candidates []int32) (chosen []int32) {
	gaps := slices.Repeat([]int64{math.MaxInt64}, len(candidates))
	for range min(landmarkCount, len(candidates)) {
		next := candidates[slices.Index(gaps, slices.Max(gaps))]
		chosen = append(chosen, next)
		for i, candidate := range candidates {
			gaps[i] = min(gaps[i], geom.SquaredDistance(points[candidate], points[next]))
		}
	}
	return chosen
}

// distancesFrom is Dijkstra's algorithm. All that is too far or out of reach is at the largest distance,
// which keeps the bounds true.
func distancesFrom(points []geom.Point, graph *topology.Graph, landmark int32) []int32 {
	distances, isSettled := slices.Repeat([]int32{math.MaxInt32}, len(points)), make([]bool, len(points))
	distances[landmark] = 0
	var queue spatial.Heap[int64]
	for queue.Push(landmark, 0); len(queue) > 0; {
		vertex := queue.Pop()
		if isSettled[vertex] {
			continue
		}
		isSettled[vertex] = true
		for _, neighbour := range graph.Of(topology.NodeID(vertex)) {
			distance := int64(distances[vertex]) + wholeSteps(points[vertex], points[neighbour])
			if distance < int64(distances[neighbour]) {
				distances[neighbour] = int32(distance)
				queue.Push(int32(neighbour), distance)
			}
		}
	}
	return distances
}

func wholeSteps(a, b geom.Point) int64 { return int64(geom.Distance(a, b)) }

// landmarkBound is one landmark's lower bound on the distance to a search's goal.
type landmarkBound struct {
	distances []int32
	// A vertex that is nearer to the landmark than near, or farther than far, is at least the difference from the goal.
	near, far int64
}

func (b *landmarkBound) stepsLeft(vertex int32) int64 {
	distance := int64(b.distances[vertex])
	return max(b.near-distance, distance-b.far)
}

// bounds gives the landmarks that best bound the way from a vertex to a goal, to which only some arcs lead.
func (l landmarks) bounds(vertex int32, goal geom.Point, entries []arc) []landmarkBound {
	all := make([]landmarkBound, len(l))
	for i, distances := range l {
		all[i] = landmarkBound{distances, math.MaxInt32, 0}
	}
	for _, entry := range entries {
		last := wholeSteps(entry.at, goal)
		for i := range all {
			b, distance := &all[i], int64(l[i][entry.to])
			b.near, b.far = min(b.near, distance+last), max(b.far, distance-last)
		}
	}
	slices.SortFunc(all, func(a, b landmarkBound) int { return cmp.Compare(b.stepsLeft(vertex), a.stepsLeft(vertex)) })
	return all[:min(len(all), boundCount)]
}
