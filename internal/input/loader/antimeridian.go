package loader

import (
	"math"

	"thetanet/internal/geometry/plane"
	"thetanet/internal/geometry/projection"
	"thetanet/internal/geometry/scene"
)

// wrappedNear returns the equivalent of p whose longitude is nearest to x: next to 179.9°, -179.9° is 180.1°.
func (s system) wrappedNear(p plane.XY, x float64) plane.XY {
	if period := projection.Circumference(s.degrees, s.mercator); period > 0 && math.Abs(p.X-x) > period/2 {
		p.X -= float64(period * math.Round((p.X-x)/period))
	}
	return p
}

// signed undoes unwrap, so that a message shows a box as the user would write it.
func (s system) signed(b plane.Box) plane.Box {
	return plane.Box{Min: s.wrappedNear(b.Min, 0), Max: s.wrappedNear(b.Max, 0)}
}

func swapped(p plane.XY) plane.XY { return plane.XY{X: p.Y, Y: p.X} }

// swappedNear swaps the axes of a position that unwrap may have moved.
func (s system) swappedNear(p plane.XY, x float64) plane.XY {
	return s.wrappedNear(swapped(s.wrappedNear(p, 0)), x)
}

// unwrap makes x continuous over the whole input, so that boxes mean the same at the
// antimeridian as anywhere else, and longitudes from 0 to 360 agree with signed ones.
func (ld *loader) unwrap() error {
	layers := ld.layers()
	if ld.input.isPlanar() || len(layers) == 0 {
		return nil
	}
	middle := layers[0].middle(ld.input).X
	if len(ld.Area) > 0 {
		middle = ld.area.Centre().X
	}
	for _, l := range layers {
		l.transform(func(p plane.XY) plane.XY { return ld.input.wrappedNear(p, middle) })
	}
	return nil
}

// BoundsAsDegrees returns the box around positions in degrees. It ends beyond 180° if they span the antimeridian.
func BoundsAsDegrees(points []plane.XY) plane.Box {
	l := layer{obstacles: []scene.Obstacle{{Rings: [][]plane.XY{points}}}}
	return l.boundsAsDegrees()
}

func (l *layer) boundsAsDegrees() plane.Box {
	plain := l.bounds()
	if plain.Min.X > -179 || plain.Max.X < 179 || plain.Min.X < -180 || plain.Max.X > 180 {
		return plain
	}
	across := plane.BoxOf()
	for p := range l.points() {
		across = across.With(inDegrees.wrappedNear(*p, 180))
	}
	return across
}
