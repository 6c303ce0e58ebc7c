package loader

import (
	"cmp"
	"math"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/plane"
	"thetanet/internal/geometry/scene"
)

// resolveHeights puts every z in metres, and gives the nodes that have none the median of the others.
func (ld *loader) resolveHeights() error {
	if !ld.Nodes.Heights {
		return nil
	}
	var known []float64
	for _, l := range ld.layers() {
		metres := cmp.Or(l.heightUnit, l.system.metres, 1)
		for i := range l.sensors {
			l.sensors[i].Z *= metres
			if z := l.sensors[i].Z; math.Abs(z) > plane.MaxCoordinate {
				return ld.Errorf(l.section, "%g is not a height; fix or remove it", z)
			} else if !math.IsNaN(z) && l.section != "plan.sites" {
				known = append(known, z)
			}
		}
	}
	typical := lists.Median(known)
	if len(known) == 0 && ld.IsGiven("nodes.heights") {
		ld.warn("nodes.heights has no effect, as no node has a z; add a column z, or name one in nodes.columns.z")
	}
	var defaulted format.Tally
	for _, l := range ld.layers() {
		for i := range l.sensors {
			sensor := &l.sensors[i]
			if !math.IsNaN(sensor.Z) {
				continue
			}
			sensor.Z = typical
			if l.section != "plan.sites" {
				defaulted.Add(sensor.ID)
			}
		}
	}
	if defaulted.Count > 0 && len(known) > 0 {
		ld.warn("the median height, %g m, is used as the z of %s: %s", typical, defaulted.Of("node"), &defaulted)
	}
	ld.loaded.Physical.HasHeights, ld.loaded.Physical.UsualHeight = len(known) > 0, typical
	return nil
}

// FlatLengths starts the warning about nodes above one another, which matters only where there are routes.
const FlatLengths = "lengths and stretch are on the plane"

// warnOfStackedNodes looks for two nodes that are much closer on the plane than in space. Each square of the plane
// keeps one node, to which those in it and around it are compared.
func (ld *loader) warnOfStackedNodes() error {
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
				ld.warn("%s, so they mean little between nodes above one another, such as %s and %s; "+
					"compare routes by hop count", FlatLengths, format.Shorten(b.ID), format.Shorten(a.ID))
				return nil
			}
		}
		firsts[[2]float64{x, y}] = cmp.Or(firsts[[2]float64{x, y}], a)
	}
	return nil
}

// heightOf returns an inline z. A missing one is NaN until the median replaces it.
func (ld *loader) heightOf(z *float64) float64 {
	switch {
	case !ld.Nodes.Heights:
		return 0
	case z == nil:
		return math.NaN()
	}
	return *z
}
