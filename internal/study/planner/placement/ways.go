package placement

import (
	"math"

	"thetanet/internal/geometry/spatial"
)

// ways is the scratch space of searches for short ways over usable pairs.
type ways struct {
	length []float64 // by vertex; +Inf where not reached
	last   []int32   // by vertex: the step that gave that length
	steps  []step
	queue  spatial.Heap[float64]
}

type step struct {
	to     vertex
	before int32
	length float64
}

func newWays(vertices int) ways {
	w := ways{length: make([]float64, vertices), last: make([]int32, vertices)}
	for v := range w.length {
		w.length[v] = math.Inf(1)
	}
	return w
}

func (w *ways) reset() {
	for _, s := range w.steps {
		w.length[s.to] = math.Inf(1)
	}
	w.steps, w.queue = w.steps[:0], w.queue[:0]
}

func (w *ways) begin(from vertex) {
	w.reset()
	w.take(step{from, none, 0}, 0)
}

// take records a better way to a vertex, and queues it by the estimate of the whole way.
func (w *ways) take(s step, estimate float64) {
	w.length[s.to], w.last[s.to] = s.length, int32(len(w.steps))
	w.queue.Push(int32(len(w.steps)), estimate)
	w.steps = append(w.steps, s)
}

func (w *ways) pathTo(v vertex) (path []vertex) {
	for at := w.last[v]; at != none; at = w.steps[at].before {
		path = append(path, w.steps[at].to)
	}
	return path
}

// settle is A* from what is queued, over no way longer than a limit. It reports whether it got to
// the goal. Without one, it finds the ways to all that is within the limit.
func (s *search) settle(neighbours func(vertex) []vertex, goal vertex, limit float64) bool {
	w := &s.ways
	for len(w.queue) > 0 {
		index := w.queue.Pop()
		from := w.steps[index]
		if from.to == goal {
			return true
		}
		if w.last[from.to] == index {
			for _, v := range neighbours(from.to) {
				s.relax(index, v, goal, limit)
			}
		}
	}
	return false
}

func (s *search) relax(from int32, to, goal vertex, limit float64) {
	w := &s.ways
	before := w.steps[from]
	if before.length >= w.length[to] {
		return
	}
	length := before.length + s.distance(before.to, to)
	if length >= w.length[to] {
		return
	}
	estimate := length
	if goal != none {
		estimate += s.distance(to, goal)
	}
	if estimate <= limit {
		w.take(step{to, from, length}, estimate)
	}
}

// wayWithin gives the shortest way over the nodes that there are, or nil if it is longer than a limit.
func (s *search) wayWithin(from, to vertex, limit float64) []vertex {
	s.ways.begin(from)
	if !s.settle(s.neighboursOf, to, limit) {
		return nil
	}
	return s.ways.pathTo(to)
}

// cheapestWay gives the way within a limit that takes the fewest new relays, up to some number, and of those the shortest.
// Each round allows one more relay: it steps to a site from wherever the last round got, and goes on over the nodes that there are.
func (s *search) cheapestWay(from, to vertex, limit float64, mostRelays int, isAllowed func(site vertex) bool) []vertex {
	w := &s.ways
	w.begin(from)
	onward := func(v vertex) []vertex {
		if s.isOn[v] {
			return s.looked(s.near[v])
		}
		s.scratch = s.scratch[:0]
		for _, other := range s.looked(s.usableWith(v)) {
			if s.isOn[other] {
				s.scratch = append(s.scratch, other)
			}
		}
		return s.scratch
	}
	for relays, first := 0, 0; len(w.queue) > 0; relays++ {
		if s.settle(onward, to, limit) {
			return w.pathTo(to)
		}
		var improved []int32
		for index := int32(first); int(index) < len(w.steps) && relays < mostRelays; index++ {
			if w.last[w.steps[index].to] == index {
				improved = append(improved, index)
			}
		}
		first = len(w.steps)
		for _, index := range improved {
			for _, site := range s.looked(s.usableWith(w.steps[index].to)) {
				if !s.isOn[site] && isAllowed(site) {
					s.relax(index, site, to, limit)
				}
			}
		}
	}
	return nil
}
