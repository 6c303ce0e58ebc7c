package placement

import (
	"math"
	"slices"

	"thetanet/internal/geometry/spatial"
)

// pathSearch is the scratch space of shortest-path searches over usable pairs.
type pathSearch struct {
	length []float64 // by vertex; +Inf where not reached
	last   []int32   // by vertex: the step that gave that length
	steps  []step
	queue  spatial.Heap[float64]
}

type step struct {
	to       vertex
	previous int32
	length   float64
}

func newPathSearch(vertices int) pathSearch {
	return pathSearch{length: slices.Repeat([]float64{math.Inf(1)}, vertices), last: make([]int32, vertices)}
}

func (p *pathSearch) reset() {
	for _, s := range p.steps {
		p.length[s.to] = math.Inf(1)
	}
	p.steps, p.queue = p.steps[:0], p.queue[:0]
}

func (p *pathSearch) begin(from vertex) {
	p.reset()
	p.push(step{from, none, 0}, 0)
}

// push records a better path to a vertex, and queues it by the estimated length of the whole path.
func (p *pathSearch) push(s step, estimate float64) {
	p.length[s.to] = s.length
	p.last[s.to] = int32(len(p.steps))
	p.queue.Push(int32(len(p.steps)), estimate)
	p.steps = append(p.steps, s)
}

func (p *pathSearch) pathTo(v vertex) (path []vertex) {
	for at := p.last[v]; at != none; at = p.steps[at].previous {
		path = append(path, p.steps[at].to)
	}
	return path
}

// runAStar searches from the queued vertices, over paths no longer than a limit, and reports whether it reached
// the goal. With no goal, it finds the paths to everything within the limit.
func (s *search) runAStar(neighbours func(vertex) []vertex, goal vertex, limit float64) bool {
	p := &s.paths
	for len(p.queue) > 0 {
		index := p.queue.Pop()
		from := p.steps[index]
		if from.to == goal {
			return true
		}
		if p.last[from.to] == index {
			for _, v := range neighbours(from.to) {
				s.relax(index, v, goal, limit)
			}
		}
	}
	return false
}

// relax steps on from a leaf only if the path starts there.
func (s *search) relax(from int32, to, goal vertex, limit float64) {
	p := &s.paths
	before := p.steps[from]
	if before.length >= p.length[to] || s.isLeaf[before.to] && before.previous != none {
		return
	}
	length := before.length + s.distance(before.to, to)
	if length >= p.length[to] {
		return
	}
	estimate := length
	if goal != none {
		estimate += s.distance(to, goal)
	}
	if estimate <= limit && s.mayStep(from, to) {
		p.push(step{to, from, length}, estimate)
	}
}

// pathWithin returns the shortest path over the current layout, or nil if it is longer than a limit.
func (s *search) pathWithin(from, to vertex, limit float64) []vertex {
	s.paths.begin(from)
	if !s.runAStar(s.neighboursOf, to, limit) {
		return nil
	}
	return s.paths.pathTo(to)
}

// cheapestPath returns the path within a limit that needs the fewest new relays, up to maxRelays, and among those
// the shortest. Each round allows one more relay: it steps to a site from the vertices that the last round
// improved, and continues over the current layout.
func (s *search) cheapestPath(from, to vertex, limit float64, maxRelays int, mayUse func(vertex) bool) []vertex {
	p := &s.paths
	p.begin(from)
	onward := func(v vertex) []vertex {
		if s.isOccupied[v] {
			return s.scanned(s.adjacent[v])
		}
		s.scratch = s.scratch[:0]
		for _, other := range s.scanned(s.usableWith(v)) {
			if s.isOccupied[other] {
				s.scratch = append(s.scratch, other)
			}
		}
		return s.scratch
	}
	for relays, first := 0, 0; len(p.queue) > 0; relays++ {
		if s.runAStar(onward, to, limit) {
			return p.pathTo(to)
		}
		var improved []int32
		for index := int32(first); int(index) < len(p.steps) && relays < maxRelays; index++ {
			if p.last[p.steps[index].to] == index {
				improved = append(improved, index)
			}
		}
		first = len(p.steps)
		for _, index := range improved {
			for _, site := range s.scanned(s.usableWith(p.steps[index].to)) {
				if !s.isOccupied[site] && mayUse(site) {
					s.relax(index, site, to, limit)
				}
			}
		}
	}
	return nil
}
