package mapfile

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
)

// altitudeMode says what the third coordinate of a KML geometry counts from.
type altitudeMode uint8

const (
	modeUnstated altitudeMode = iota // clamped by the standard, though GDAL writes heights so
	modeClamped                      // on the ground, whatever the altitude
	modeRelative                     // above the ground
	modeAbsolute                     // above the sea
	modeUnknown
)

var altitudeModes = map[string]altitudeMode{
	"":              modeUnstated,
	"clamptoground": modeClamped, "clampedtoground": modeClamped, "clamptoseafloor": modeClamped,
	"relativetoground": modeRelative, "relativetoseafloor": modeRelative,
	"absolute": modeAbsolute,
}

const (
	clampedAltitude = "put <point> on the ground, as KML ignores an altitude unless altitudeMode is " +
		"relativeToGround or absolute"
	unstatedAltitude = "took the altitude of <point> as a height, though with no altitudeMode KML puts " +
		"points on the ground (set relativeToGround or absolute to confirm)"
	unknownAltitude = "took the altitude of <point> as a height above the ground, " +
		"as the altitudeMode is not one of KML's"
)

// kmlHeight is the altitude of a point as it is written.
type kmlHeight struct {
	z    float64 // NaN if there is none
	mode altitudeMode
	node int
	name string
}

// kmlAltitudes gathers those of a placemark. A mode may stand after its coordinates.
type kmlAltitudes struct {
	points     []kmlHeight
	sharedMode altitudeMode // that of a MultiGeometry
	top        float64      // of its outlines, above the ground

	// These belong to the geometry being read.
	mode        altitudeMode
	last        Point
	lastZ       float64
	highestZ    float64
	hasPosition bool
	isRaised    bool
}

// setMode ignores the modes of a camera, a region or a model.
func (a *kmlAltitudes) setMode(owner, name string) {
	mode, isKnown := altitudeModes[strings.ToLower(name)]
	if !isKnown {
		mode = modeUnknown
	}
	switch owner {
	case "MultiGeometry":
		a.sharedMode = mode
	case "Point", "LineString", "LinearRing", "Polygon":
		a.mode = mode
	}
}

func (a *kmlAltitudes) noteAltitude(at Point, z float64) {
	a.last, a.lastZ = at, z
	a.hasPosition = true
	if z > a.highestZ {
		a.highestZ = z
	}
	a.isRaised = a.isRaised || z != 0 && !math.IsNaN(z)
}

// endAltitudes is called at the end of a geometry, when its mode is known.
func (r *kmlReader) endAltitudes(kind string) {
	a := &r.placemark.kmlAltitudes
	mode := cmp.Or(a.mode, a.sharedMode)
	if kind == "Point" && a.hasPosition {
		a.points = append(a.points, kmlHeight{z: a.lastZ, mode: mode})
		if r.c.wantsHeights {
			r.c.noteHeight(a.last, a.lastZ)
		}
	}
	r.c.hasZ = r.c.hasZ || a.isRaised && mode != modeClamped
	if kind != "Point" && mode == modeRelative {
		a.top = max(a.top, a.highestZ)
	}
	*a = kmlAltitudes{points: a.points, sharedMode: a.sharedMode, top: a.top}
}

// addTop lets an outline that is raised above the ground, as Google Earth draws buildings, give its own height.
func (r *kmlReader) addTop() {
	if p := r.placemark; r.c.wantsTops && p.top > 0 {
		p.properties.add("height", strconv.FormatFloat(p.top, 'f', -1, 64)+" m")
	}
}

// keepHeights ties the placemark's points to the nodes that were made of them.
func (r *kmlReader) keepHeights(firstNode int, name string) {
	points := r.placemark.points
	if !r.c.wantsHeights || r.c.columns.Z != "" || len(r.c.file.Nodes)-firstNode != len(points) {
		return
	}
	for i, height := range points {
		height.node, height.name = firstNode+i, name
		r.heights = append(r.heights, height)
	}
}

// unifyHeights makes the heights of all the nodes count from one level.
func (r *kmlReader) unifyHeights() {
	isAnyStated := slices.ContainsFunc(r.heights, func(h kmlHeight) bool { return h.mode != modeUnstated })
	var absolute []kmlHeight
	var ground []float64 // the altitudes of clamped points, where Google Earth records the terrain's
	hasGrounded := false
	for _, h := range r.heights {
		height := &r.c.file.Heights[h.node]
		isClamped := h.mode == modeClamped || h.mode == modeUnstated && isAnyStated
		switch {
		case math.IsNaN(h.z):
			if h.mode == modeClamped && math.IsNaN(*height) {
				*height = 0
				hasGrounded = true
			}
		case isClamped:
			*height = 0
			hasGrounded = true
			if h.z != 0 {
				ground = append(ground, h.z)
				r.c.Note(clampedAltitude, h.name)
			}
		case h.mode == modeAbsolute:
			*height = h.z
			absolute = append(absolute, h)
		default:
			*height = h.z
			hasGrounded = true
			r.noteUnclearMode(h)
		}
	}
	if hasGrounded && len(absolute) > 0 {
		r.lowerToGround(absolute, ground)
	}
}

func (r *kmlReader) noteUnclearMode(h kmlHeight) {
	switch {
	case h.z == 0:
	case h.mode == modeUnstated:
		r.c.Note(unstatedAltitude, h.name)
	case h.mode == modeUnknown:
		r.c.Note(unknownAltitude, h.name)
	}
}

// lowerToGround lets altitudes above the sea stand beside heights above the ground, whose level the file may not give.
func (r *kmlReader) lowerToGround(absolute []kmlHeight, ground []float64) {
	level := slices.MinFunc(absolute, func(a, b kmlHeight) int { return cmp.Compare(a.z, b.z) }).z
	source := "the lowest of them"
	if len(ground) > 0 {
		slices.Sort(ground)
		level, source = ground[len(ground)/2], "the median altitude of the points on it"
	}
	var lowered format.Tally
	for _, h := range absolute {
		r.c.file.Heights[h.node] = h.z - level
		lowered.Add(h.name)
	}
	r.c.Warn("the altitudes of %s (%s) count from the sea and the others from the ground, which is taken to lie at "+
		"%g m, %s; give all points one altitudeMode", lowered.Of("point"), &lowered, level, source)
}
