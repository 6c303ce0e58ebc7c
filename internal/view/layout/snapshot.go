package layout

import (
	"maps"
	"slices"

	"thetanet/internal/base/outcome"
	"thetanet/internal/record/journey"
	"thetanet/internal/record/runfolder"
)

// Snapshot is the links and fences at one moment: those of the tables, except where a node's have changed.
type Snapshot struct {
	nodes   *Nodes
	dir     string
	changed map[int]Adjacency
	// isLearnt is set where nodes have no links but those that they have logged.
	isLearnt bool
	// areLeavesGiven is set unless that goes for the leaves too.
	areLeavesGiven bool
}

// AsBuilt returns the snapshot before any repair.
func (n *Nodes) AsBuilt(dir string) *Snapshot {
	return &Snapshot{nodes: n, dir: dir, changed: map[int]Adjacency{}, areLeavesGiven: true}
}

// Follow applies the repairs, or the links that nodes learnt, that a log records before one of its lines.
func (s *Snapshot) Follow(log *journey.Log, line int) {
	s.isLearnt = log.LearnsLinks
	s.areLeavesGiven = !log.LearnsLinks || !log.IsProtocol
	// The caller found that line, so it has already seen any damage to the log.
	_ = log.Scan(func([]byte) bool { return false }, func(e *journey.Entry) error {
		isChange := e.Reason == outcome.Repaired || s.isLearnt && e.Event != "note"
		if node := s.nodes.Find(e.From); e.Line < line && isChange && node >= 0 {
			s.changed[node] = s.nodes.AdjacencyOf(node, e)
		}
		return nil
	})
}

// EachLink visits each link once. It knows nothing of the repeaters of a repaired link.
func (s *Snapshot) EachLink(visit func(a, b int)) error {
	err := s.nodes.ReadPairs(s.dir, runfolder.LinksFile, func(a, b int) {
		if s.isAsBuilt(a, b) {
			visit(a, b)
		}
	})
	for _, node := range slices.Sorted(maps.Keys(s.changed)) {
		for _, neighbour := range s.changed[node].Links {
			isOneSided := s.isLearnt || s.nodes.List[node].IsLeaf
			if s.owns(node, neighbour) || isOneSided && !slices.Contains(s.changed[neighbour].Links, node) {
				visit(node, neighbour)
			}
		}
	}
	return err
}

// isAsBuilt is for a link of the table. The log lists a leaf's links only at the leaf.
func (s *Snapshot) isAsBuilt(a, b int) bool {
	for _, end := range [2]int{a, b} {
		if s.nodes.List[end].IsLeaf {
			return s.areLeavesGiven && !s.isChanged(end)
		}
	}
	return !s.isLearnt && !s.isChanged(a) && !s.isChanged(b)
}

// EachFence visits each fence once.
func (s *Snapshot) EachFence(visit func(Fence)) error {
	err := s.nodes.ReadFences(s.dir, func(fence Fence) {
		if !s.isChanged(fence.A) && !s.isChanged(fence.B) {
			visit(fence)
		}
	})
	for _, node := range slices.Sorted(maps.Keys(s.changed)) {
		for _, fence := range s.changed[node].Fences {
			if s.owns(node, fence.B) {
				visit(fence)
			}
		}
	}
	return err
}

func (s *Snapshot) isChanged(node int) bool {
	_, found := s.changed[node]
	return found
}

// owns assigns an edge that both its ends list to the lower one.
func (s *Snapshot) owns(node, other int) bool { return node < other || !s.isChanged(other) }
