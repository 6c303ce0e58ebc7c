package geom

// Spoke is a wall as seen from one of its ends.
type Spoke struct {
	To Point
	// Solid is the side on which an obstacle's inside lies, or On for a thin wall.
	Solid Side
}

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
		return s[i].Solid == side
	}
	return s[i].Solid == Left
}

// OpensIntoSolid reports whether the direction toward p enters a solid at once.
func (s Star) OpensIntoSolid(centre, p Point) bool {
	return s.SolidBeside(centre, p, Left) && s.SolidBeside(centre, p, Right)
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
}
