package topology

import "thetanet/internal/random"

// A staircase holds the subcones in one gap between walls that have met no node
// yet. None contains another's apex, so from left to right their left sides
// advance and their right sides do too. It is a treap, named by its root.
type staircase int32

const emptyStaircase staircase = 0

// subcone is a waiting subcone. A point lies in its cone when it is deeper than
// the apex in both of the neighbouring cones.
type subcone struct {
	rightwardDepth, leftwardDepth uint64
	apex                          NodeID
	priority                      uint32
	left, right                   staircase
}

// staircases stores the subcones of all the gaps of one sweep.
type staircases struct {
	subcones []subcone
	unused   staircase // chained through left
	coin     random.Stream
}

func newStaircases() *staircases { return &staircases{subcones: make([]subcone, 1, 1024)} }

func (s *staircases) single(apex NodeID, rightwardDepth, leftwardDepth uint64) staircase {
	at := s.unused
	if at == emptyStaircase {
		at = staircase(len(s.subcones))
		s.subcones = append(s.subcones, subcone{})
	}
	s.unused = s.subcones[at].left
	s.subcones[at] = subcone{rightwardDepth: rightwardDepth, leftwardDepth: leftwardDepth, apex: apex, priority: uint32(s.coin.Uint64())}
	return at
}

// meet links a node to every subcone that holds it, and gives the subcones that
// pass to its left and to its right.
func (s *staircases) meet(at staircase, node NodeID, rightwardDepth, leftwardDepth uint64, links *[]Link) (left, right staircase) {
	leftEnd, rightEnd := &left, &right
	for at != emptyStaircase {
		sub := &s.subcones[at]
		switch {
		case sub.leftwardDepth > leftwardDepth:
			*leftEnd, leftEnd, at = at, &sub.right, sub.right
		case sub.rightwardDepth > rightwardDepth:
			*rightEnd, rightEnd, at = at, &sub.left, sub.left
		default:
			*links = append(*links, Link{sub.apex, node})
			*leftEnd, _ = s.meet(sub.left, node, rightwardDepth, leftwardDepth, links)
			_, *rightEnd = s.meet(sub.right, node, rightwardDepth, leftwardDepth, links)
			sub.left, s.unused = s.unused, at
			return left, right
		}
	}
	*leftEnd, *rightEnd = emptyStaircase, emptyStaircase
	return left, right
}

// join puts two staircases side by side.
func (s *staircases) join(left, right staircase) (joined staircase) {
	end := &joined
	for left != emptyStaircase && right != emptyStaircase {
		if l, r := &s.subcones[left], &s.subcones[right]; l.priority > r.priority {
			*end, end, left = left, &l.right, l.right
		} else {
			*end, end, right = right, &r.left, r.left
		}
	}
	*end = max(left, right)
	return joined
}

// discard recycles subcones that walls have closed.
func (s *staircases) discard(at staircase) {
	for at != emptyStaircase {
		sub := &s.subcones[at]
		s.discard(sub.left)
		sub.left, s.unused, at = s.unused, at, sub.right
	}
}
