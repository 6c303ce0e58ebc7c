package routing

import "thetanet/internal/geometry/geom"

// inHalf is the 1-local test of whether a Θ6 link belongs to one half graph.
//
// The link is in the half when its canonical triangle holds no other node that
// the apex sees. If there is one, then this node has a link to one on the same
// side, unless one of its walls hides them. A link along a wall bounds two
// subcones, and either may have chosen it.
func inHalf(n *geom.Neighbourhood, link int, half geom.Half) bool {
	u, v := n.At, n.Links[link]
	apex, far := u, v
	cone := geom.ConeOf(u, v)
	if cone.Half() != half {
		apex, far = v, u
		cone = cone.Opposite()
	}
	var leftBlocked, rightBlocked, isAlongWall bool
	if len(n.Walls) > 0 {
		leftBlocked, rightBlocked = n.Walls.SolidBeside(u, v, geom.Left), n.Walls.SolidBeside(u, v, geom.Right)
		isAlongWall = n.Walls.HasAlong(u, v)
	}
	depth := cone.Depth(far)
	for i, w := range n.Links {
		if i != link && geom.ConeOf(apex, w) == cone && cone.Depth(w) < depth && !n.Walls.Parts(u, v, w) {
			side := geom.SideOf(u, v, w)
			leftBlocked, rightBlocked = leftBlocked || side == geom.Left, rightBlocked || side == geom.Right
			if !isAlongWall && side != geom.On {
				return false
			}
		}
	}
	if isAlongWall {
		return !leftBlocked || !rightBlocked
	}
	return !leftBlocked && !rightBlocked
}
