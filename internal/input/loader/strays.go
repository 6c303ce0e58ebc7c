package loader

import (
	"math"
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/geometry/plane"
)

// A stray lies over strayFactor times as far from the middle as a usual position, and beyond any radio.
const (
	strayFactor   = 100
	nearestStray  = 50_000 // metres
	sampledPoints = 1000
)

// sample gives evenly spaced positions, for medians. On the globe it leaves out
// (0, 0), which is what a receiver without a fix reports.
func (l *layer) sample(in system) (sampled []plane.XY) {
	stride, seen := 1, 0
	for p := range l.points() {
		if *p == (plane.XY{}) && !in.isPlanar() {
			continue
		}
		if seen%stride == 0 {
			sampled = append(sampled, *p)
		}
		seen++
		if len(sampled) == 2*sampledPoints {
			for i := range sampledPoints {
				sampled[i] = sampled[2*i]
			}
			sampled, stride = sampled[:sampledPoints], 2*stride
		}
	}
	return sampled
}

// medianOf gives 0 for no points.
func medianOf(points []plane.XY, measure func(plane.XY) float64) float64 {
	if len(points) == 0 {
		return 0
	}
	values := make([]float64, len(points))
	for i, p := range points {
		values[i] = measure(p)
	}
	slices.Sort(values)
	return values[len(values)/2]
}

// middle is a place among a layer's positions, which a few strays cannot move.
func (l *layer) middle(in system) plane.XY {
	sampled := l.sample(in)
	return plane.XY{X: medianOf(sampled, func(p plane.XY) float64 { return p.X }), Y: medianOf(sampled, func(p plane.XY) float64 { return p.Y })}
}

// warnOfStrays names what lies far from the rest of its file, and that area has kept.
func (ld *loader) warnOfStrays() error {
	for _, l := range ld.layers() {
		if !l.isFile {
			continue
		}
		isStray := l.strayTest(ld.input)
		var unfixed, others format.Tally
		last := ""
		for p, owner := range l.points() {
			if owner == last || !isStray(*p) {
				continue
			}
			last = owner
			if *p == (plane.XY{}) {
				unfixed.Add(owner)
			} else {
				others.Add(owner)
			}
		}
		if unfixed.Count > 0 {
			ld.warn("%s has %s at (0, 0), far from the rest, as if a position were missing: %s; mend the file, or crop with area",
				l.origin, unfixed.Of(nounOf[l.section]), &unfixed)
		}
		// A map may well be of several towns, and its sensors have been compared with it.
		isCompared := l == &ld.sensorFile && ld.mapFile.isFile && len(ld.Area) == 0
		if others.Count > 0 && l != &ld.mapFile && !isCompared {
			ld.warn("%s has %s far from the rest: %s; mend the file, or crop with area",
				l.origin, others.Of(nounOf[l.section]), &others)
		}
	}
	return nil
}

func (l *layer) strayTest(in system) func(plane.XY) bool {
	middle := l.middle(in)
	perMetre := in.unitsNear(middle)
	distance := func(p plane.XY) float64 { return math.Hypot((p.X-middle.X)/perMetre.X, (p.Y-middle.Y)/perMetre.Y) }
	limit := max(nearestStray, strayFactor*medianOf(l.sample(in), distance))
	return func(p plane.XY) bool { return distance(p) > limit }
}
