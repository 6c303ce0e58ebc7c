package scene

import "math"

// MaxFloor bounds the floors, above and below the ground.
const MaxFloor = 200

// Storeys divide the heights into floors of equal height. Floor 0 starts at the ground. The zero value has no floors.
type Storeys struct {
	// Height is in metres, from slab to slab.
	Height float64
	// FirstLoss is the dB for the first slab that a signal crosses, and FurtherLoss for each other.
	FirstLoss, FurtherLoss float64
}

// Exist reports whether the site has floors.
func (s Storeys) Exist() bool { return s.Height > 0 }

// Level is the height of a floor's slab. It is rounded, so that floor 3 of 2.7 m is at 8.1 m as a user types that.
func (s Storeys) Level(floor int) float64 { return toMicrometres(float64(floor) * s.Height) }

// Above is the height of a place so many metres above a floor's slab.
func (s Storeys) Above(floor int, metres float64) float64 {
	return toMicrometres(s.Level(floor) + metres)
}

// FloorAt returns the floor that holds a height, or 0 without floors. A place on a slab is on the floor above it.
func (s Storeys) FloorAt(z float64) int {
	if !s.Exist() {
		return 0
	}
	nearest := int(math.Round(z / s.Height))
	if toMicrometres(z) < s.Level(nearest) {
		return nearest - 1
	}
	return nearest
}

// Loss is the dB for crossing so many slabs.
func (s Storeys) Loss(slabs int) float64 {
	if slabs == 0 {
		return 0
	}
	return s.FirstLoss + float64(float64(slabs-1)*s.FurtherLoss)
}

func toMicrometres(metres float64) float64 { return math.Round(metres*1e6) / 1e6 }
