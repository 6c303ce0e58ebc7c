package loader

import (
	"math"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/plane"
)

// An outlier is over outlierFactor times as far from the middle as the median position, and beyond any radio's range.
const (
	outlierFactor  = 100
	nearestOutlier = 50_000 // metres
	sampledPoints  = 1000
)

// sample returns evenly spaced positions, for medians. On the globe it leaves out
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
			sampled = sampled[:sampledPoints]
			stride *= 2
		}
	}
	return sampled
}

// middle is a place among a layer's positions, which a few outliers cannot move.
func (l *layer) middle(in system) plane.XY {
	var xs, ys []float64
	for _, p := range l.sample(in) {
		xs, ys = append(xs, p.X), append(ys, p.Y)
	}
	return plane.XY{X: lists.Median(xs), Y: lists.Median(ys)}
}

// warnOfOutliers names what lies far from the rest of its file, and that area has kept.
func (ld *loader) warnOfOutliers() error {
	for _, l := range ld.layers() {
		if !l.isFile {
			continue
		}
		isOutlier := l.outlierTest(ld.input)
		var atOrigin, others format.Tally
		last := ""
		for p, owner := range l.points() {
			if owner == last || !isOutlier(*p) {
				continue
			}
			last = owner
			if *p == (plane.XY{}) {
				atOrigin.Add(owner)
			} else {
				others.Add(owner)
			}
		}
		if atOrigin.Count > 0 {
			ld.warn("%s has %s at (0, 0), far from the rest, as if a position were missing: %s; "+
				"fix the file, or crop with area", l.origin, atOrigin.Of(nounOf[l.section]), &atOrigin)
		}
		// A map may well be of several towns, and its sensors have been compared with it.
		isCompared := l == &ld.sensorFile && ld.mapFile.isFile && len(ld.Area) == 0
		if others.Count > 0 && l != &ld.mapFile && !isCompared {
			ld.warn("%s has %s far from the rest: %s; fix the file, or crop with area",
				l.origin, others.Of(nounOf[l.section]), &others)
		}
	}
	return nil
}

func (l *layer) outlierTest(in system) func(plane.XY) bool {
	middle := l.middle(in)
	perMetre := in.unitsNear(middle)
	distance := func(p plane.XY) float64 { return math.Hypot((p.X-middle.X)/perMetre.X, (p.Y-middle.Y)/perMetre.Y) }
	distances := lists.Map(l.sample(in), distance)
	limit := max(nearestOutlier, outlierFactor*lists.Median(distances))
	return func(p plane.XY) bool { return distance(p) > limit }
}
