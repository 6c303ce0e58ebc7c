package mapfile

import (
	"fmt"
	"math"
	"strconv"

	"thetanet/internal/input/reading"
)

// osmSpot is a position in OpenStreetMap's own unit, so that all its encodings agree exactly.
type osmSpot struct{ lon, lat int32 }

// noSpot stands for a position that the export left out. PBF files write it so too.
var noSpot = osmSpot{math.MaxInt32, math.MaxInt32}

const osmUnitsPerDegree = 1e7

func spotOf(p Point) (osmSpot, error) {
	if !(math.Abs(p.X) <= 180 && math.Abs(p.Y) <= 90) {
		return osmSpot{}, fmt.Errorf("(%g, %g) is not a longitude and a latitude; export the file again", p.X, p.Y)
	}
	return osmSpot{int32(math.Round(p.X * osmUnitsPerDegree)), int32(math.Round(p.Y * osmUnitsPerDegree))}, nil
}

func (s osmSpot) point() Point {
	return Point{X: float64(s.lon) / osmUnitsPerDegree, Y: float64(s.lat) / osmUnitsPerDegree}
}

type osmNode struct {
	osmStamp
	at osmSpot
}

// osmPath is a way's course: node ids, or positions where the export has put them in.
type osmPath struct {
	refs  []int64
	spots []osmSpot
}

func (p osmPath) length() int { return max(len(p.refs), len(p.spots)) }

type osmWay struct {
	osmStamp
	osmPath
}

type osmMember struct {
	way   int64
	inner bool
	spots []osmSpot
}

// osmElement is a node, a way or a relation as a decoder hands it over. The
// decoder may reuse its slices.
type osmElement struct {
	kind string
	osmStamp
	at      osmSpot
	path    osmPath
	members []osmMember
	tags    properties
}

func (e *osmElement) reset(kind string) {
	path := osmPath{e.path.refs[:0], e.path.spots[:0]}
	*e = osmElement{kind: kind, at: noSpot, path: path, members: e.members[:0], tags: e.tags[:0]}
}

func (e *osmElement) name() string { return e.kind + " " + strconv.FormatInt(e.id, 10) }

// checkSize lets a decoder stop before one element has taken all the memory.
// OpenStreetMap itself allows 2,000 nodes in a way and 32,000 members in a relation.
func (e *osmElement) checkSize() error {
	if max(e.path.length(), len(e.members), len(e.tags)) > reading.MaxProperties {
		return fmt.Errorf("%s has %w", e.name(), reading.TooMany(reading.MaxProperties, "nodes, members or tags"))
	}
	return nil
}
