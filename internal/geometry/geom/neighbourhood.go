package geom

// Spoke is a wall as seen from one of its ends.
type Spoke struct {
	To Point
	// Solid is the side on which an obstacle's inside lies, or On for a thin wall.
	Solid Side
	// IsLane marks a fence with a solid on both sides: a way of no width. Its Solid is On.
	IsLane bool
}

// IsSolidOn reports whether a solid lies on one side of the wall.
func (s Spoke) IsSolidOn(side Side) bool { return s.IsLane || s.Solid == side }

// Star is the walls that end at one point, in the order of CompareAngles.
type Star []Spoke

// Before gives the index of the spoke that lies along the direction toward p,
// or else of the first one clockwise from it. The star must not be empty.
func (s Star) Before(centre, p Point) (index int, along bool) {
	for i := len(s) - 1; i >= 0; i-- {
		if order := CompareAngles(centre, s[i].To, p); order <= 0 {
			return i, order == 0
		}
	}
	return len(s) - 1, false
}

// SolidBeside reports whether a solid lies just on the given side of the direction toward p.
func (s Star) SolidBeside(centre, p Point, side Side) bool {
	if len(s) == 0 {
		return false
	}
	i, along := s.Before(centre, p)
	if along {
		return s[i].IsSolidOn(side)
	}
	return s[i].IsSolidOn(Left)
}

// OpensIntoSolid reports whether the direction toward p enters a solid at once.
func (s Star) OpensIntoSolid(centre, p Point) bool {
	if len(s) == 0 {
		return false
	}
	i, along := s.Before(centre, p)
	return !along && s[i].IsSolidOn(Left)
}

// HasAlong reports whether a wall lies along the direction toward p.
func (s Star) HasAlong(centre, p Point) bool {
	for _, spoke := range s {
		if SameDirection(centre, spoke.To, p) {
			return true
		}
	}
	return false
}

// Parts reports whether a wall lies strictly between two directions that are
// less than half a turn apart.
func (s Star) Parts(centre, a, b Point) bool {
	for _, spoke := range s {
		if Between(centre, a, b, spoke.To) {
			return true
		}
	}
	return false
}

// Neighbourhood is all that a node knows of the world.
type Neighbourhood struct {
	At Point
	// Links are its neighbours' places, in the order of CompareAngles.
	Links []Point
	Walls Star
	// Masked marks the links that the node has given up. It is nil if there are none.
	// They still count in every test of geometry, so that both ends of a link agree.
	Masked []bool
}

// CanTake reports whether a link is not masked.
func (n *Neighbourhood) CanTake(link int) bool { return n.Masked == nil || !n.Masked[link] }
