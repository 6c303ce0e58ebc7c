package loader

import (
	"cmp"
	"math"
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/geometry/plane"
	"thetanet/internal/geometry/scene"
)

// settleHeights puts every z in metres, and gives the nodes that have none the median of the others.
func (ld *loader) settleHeights() error {
	if !ld.Nodes.Heights {
		return nil
	}
	var known []float64
	for _, l := range ld.layers() {
		metres := cmp.Or(l.heightUnit, l.system.metres, 1)
		for i := range l.sensors {
			l.sensors[i].Z *= metres
			if z := l.sensors[i].Z; math.Abs(z) > plane.MaxCoordinate {
				return ld.Errorf(l.section, "%g is not a height; mend or remove it", z)
			} else if !math.IsNaN(z) && l.section != "plan.sites" {
				known = append(known, z)
			}
		}
	}
	usual := 0.0
	if len(known) > 0 {
		slices.Sort(known)
		usual = known[len(known)/2]
	} else if ld.IsGiven("nodes.heights") {
		ld.warn("nodes.heights has no effect, as no node has a z; add a column z, or name one in nodes.columns.z")
	}
	var levelled format.Tally
	for _, l := range ld.layers() {
		for i := range l.sensors {
			sensor := &l.sensors[i]
			if !math.IsNaN(sensor.Z) {
				continue
			}
			sensor.Z = usual
			if l.section != "plan.sites" {
				levelled.Add(sensor.ID)
			}
		}
	}
	if levelled.Count > 0 && len(known) > 0 {
		ld.warn("the median height, %g m, stands in for the z of %s: %s", usual, levelled.Of("node"), &levelled)
	}
	ld.loaded.Physical.HasHeights, ld.loaded.Physical.UsualHeight = len(known) > 0, usual
	return nil
}

// FlatLengths starts the warning of nodes above one another, which concerns only what has routes.
const FlatLengths = "lengths and stretch are on the plane"

// warnOfStacks looks for two nodes that are far nearer on the plan than in space. Each square of the plan
// keeps one node, to which those in it and round it are compared.
func (ld *loader) warnOfStacks() error {
	if !ld.loaded.Physical.HasHeights {
		return nil
	}
	const side, steep = 0.5, 10 // metres, and the rise over the span
	firsts := map[[2]float64]*scene.Sensor{}
	for i := range ld.loaded.Sensors {
		a := &ld.loaded.Sensors[i]
		x, y := math.Floor(a.At.X/side), math.Floor(a.At.Y/side)
		for near := range 9 {
			b := firsts[[2]float64{x + float64(near%3-1), y + float64(near/3-1)}]
			if b != nil && math.Abs(a.Z-b.Z) > steep*math.Hypot(a.At.X-b.At.X, a.At.Y-b.At.Y) {
				ld.warn("%s, so they mean little between nodes above one another, such as %s and %s; judge routes by their hops",
					FlatLengths, format.Shorten(b.ID), format.Shorten(a.ID))
				return nil
			}
		}
		firsts[[2]float64{x, y}] = cmp.Or(firsts[[2]float64{x, y}], a)
	}
	return nil
}

// heightOf gives a typed z, which is NaN until it is settled if there is none.
func (ld *loader) heightOf(z *float64) float64 {
	switch {
	case !ld.Nodes.Heights:
		return 0
	case z == nil:
		return math.NaN()
	}
	return *z
}
