package hello

import (
	"thetanet/internal/geometry/graphs"
	"thetanet/protocol"
)

// subcones names those that hold a place: one, two if it lies along a wall, or none if it lies in a solid.
type subcones struct {
	cone int
	// beside has, for each side of the direction, the number of the cone's walls to its right, or noSubcone.
	beside [2]int
}

const noSubcone = -1

func (s subcones) isEmpty() bool { return s.beside == [2]int{noSubcone, noSubcone} }

func (s subcones) holds(cone, subcone int) bool {
	return s.cone == cone && (s.beside[0] == subcone || s.beside[1] == subcone)
}

func (n *Node) subconesOf(p protocol.Point) subcones {
	own := &n.env.Given().Neighbourhood
	s := subcones{cone: protocol.ConeOf(own.At, p), beside: [2]int{noSubcone, noSubcone}}
	if s.cone%2 == 0 && graphs.Named(n.config.Graph).IsHalf {
		return s
	}
	for i, side := range [2]protocol.Side{protocol.Left, protocol.Right} {
		if protocol.SolidBeside(own, p, side) {
			continue
		}
		s.beside[i] = 0
		for _, wall := range own.Walls {
			turn := protocol.SideOf(own.At, wall.To, p)
			isPassed := turn == protocol.Left || turn == protocol.On && side == protocol.Left
			if isPassed && protocol.ConeOf(own.At, wall.To) == s.cone {
				s.beside[i]++
			}
		}
	}
	return s
}

// isClosestAmong reports whether the graph wants a link to a place, given the neighbours that count as its rivals.
func (n *Node) isClosestAmong(p protocol.Point, in subcones, isRival func(*neighbour) bool) bool {
	if n.config.takesAllInRange() {
		reach := n.config.Range
		return !in.isEmpty() && protocol.SquaredDistance(n.env.Position(), p) <= reach*reach
	}
	for _, subcone := range in.beside {
		isClosest := subcone != noSubcone
		for _, other := range n.neighbours {
			if other.in.holds(in.cone, subcone) && isRival(other) && protocol.CompareDepths(in.cone, other.at, p) < 0 {
				isClosest = false
			}
		}
		if isClosest {
			return true
		}
	}
	return false
}

func anyRival(*neighbour) bool          { return true }
func chosenRival(other *neighbour) bool { return other.isChosen }
