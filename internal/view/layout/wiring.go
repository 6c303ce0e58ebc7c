package layout

import (
	"maps"
	"slices"

	"thetanet/internal/base/outcome"
	"thetanet/internal/record/journey"
)

// Wiring is the links and fences at one moment: those of the tables, but where a repair has given a node a new star.
type Wiring struct {
	nodes *Nodes
	dir   string
	stars map[int]Star
	// isLearnt is set where nodes have no links but those of their own stars.
	isLearnt bool
}

// AsBuilt gives the wiring before any repair.
func (n *Nodes) AsBuilt(dir string) *Wiring {
	return &Wiring{nodes: n, dir: dir, stars: map[int]Star{}}
}

// Follow applies the repairs, or the links that nodes learnt, that a log tells before one of its lines.
func (w *Wiring) Follow(log *journey.Log, line int) {
	w.isLearnt = log.LearnsLinks
	// Whoever found that line has met any damage to the log.
	_ = log.Scan(func([]byte) bool { return false }, func(e *journey.Entry) error {
		isNewStar := e.Reason == outcome.Repaired || w.isLearnt && e.Event != "note"
		if node := w.nodes.Find(e.From); e.Line < line && isNewStar && node >= 0 {
			w.stars[node] = w.nodes.StarOf(node, e)
		}
		return nil
	})
}

// EachLink visits each link once. It knows nothing of the repeaters of a repaired link.
func (w *Wiring) EachLink(visit func(a, b int)) error {
	err := w.nodes.ReadLinks(w.dir, func(a, b int) {
		if !w.isLearnt && !w.has(a) && !w.has(b) {
			visit(a, b)
		}
	})
	for _, node := range slices.Sorted(maps.Keys(w.stars)) {
		for _, neighbour := range w.stars[node].Links {
			if w.owns(node, neighbour) || w.isLearnt && !slices.Contains(w.stars[neighbour].Links, node) {
				visit(node, neighbour)
			}
		}
	}
	return err
}

// EachFence visits each fence once.
func (w *Wiring) EachFence(visit func(Fence)) error {
	err := w.nodes.ReadFences(w.dir, func(fence Fence) {
		if !w.has(fence.A) && !w.has(fence.B) {
			visit(fence)
		}
	})
	for _, node := range slices.Sorted(maps.Keys(w.stars)) {
		for _, fence := range w.stars[node].Fences {
			if w.owns(node, fence.B) {
				visit(fence)
			}
		}
	}
	return err
}

func (w *Wiring) has(node int) bool {
	_, isRepaired := w.stars[node]
	return isRepaired
}

// owns gives an edge that is in the stars of both its ends to the lower one.
func (w *Wiring) owns(node, other int) bool { return node < other || !w.has(other) }
