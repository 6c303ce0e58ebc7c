package loader

import (
	"cmp"
	"math"
	"slices"

	"thetanet/internal/mapfile"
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
			if z := l.sensors[i].Z; math.Abs(z) > mapfile.MaxCoordinate {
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
	var levelled mapfile.Tally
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
	ld.loaded.Radios.HasHeights, ld.loaded.Radios.UsualHeight = len(known) > 0, usual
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
