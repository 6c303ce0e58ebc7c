package mapfile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"thetanet/internal/input/reading"
)

// osmLocation is a position in OpenStreetMap's own unit, so that all its encodings agree exactly.
type osmLocation struct{ lon, lat int32 }

// noLocation stands for a position that the export left out. PBF files write it so too.
var noLocation = osmLocation{math.MaxInt32, math.MaxInt32}

const osmUnitsPerDegree = 1e7

func locationOf(p Point) (osmLocation, error) {
	if !(math.Abs(p.X) <= 180 && math.Abs(p.Y) <= 90) {
		return osmLocation{}, fmt.Errorf("(%g, %g) is not a longitude and a latitude; export the file again", p.X, p.Y)
	}
	return osmLocation{int32(math.Round(p.X * osmUnitsPerDegree)), int32(math.Round(p.Y * osmUnitsPerDegree))}, nil
}

func (s osmLocation) point() Point {
	return Point{X: float64(s.lon) / osmUnitsPerDegree, Y: float64(s.lat) / osmUnitsPerDegree}
}

type osmNode struct {
	osmRevision
	at osmLocation
}

// osmPath is a way's course: node ids, or positions where the export has put them in.
type osmPath struct {
	refs      []int64
	locations []osmLocation
}

func (p osmPath) length() int { return max(len(p.refs), len(p.locations)) }

type osmWay struct {
	osmRevision
	osmPath
}

type osmMember struct {
	way       int64
	inner     bool
	isShell   bool // the outer wall of a floor
	locations []osmLocation
}

func (m *osmMember) setRole(role string) { m.inner, m.isShell = role == "inner", role == "shell" }

// osmElement is a node, a way or a relation as a decoder hands it over. The
// decoder may reuse its slices.
type osmElement struct {
	kind string
	osmRevision
	at      osmLocation
	path    osmPath
	members []osmMember
	tags    properties
}

func (e *osmElement) reset(kind string) {
	path := osmPath{e.path.refs[:0], e.path.locations[:0]}
	*e = osmElement{kind: kind, at: noLocation, path: path, members: e.members[:0], tags: e.tags[:0]}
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

// osmRevision identifies one version of an element. A history lists them all, and
// merged extracts may list two.
type osmRevision struct {
	id      int64
	version int32 // 0 if the file has none
	deleted bool
}

func (s osmRevision) revision() osmRevision { return s }

type versioned interface{ revision() osmRevision }

// sortNewestFirst orders elements by id. Of equal versions, a deletion comes first.
func sortNewestFirst[T versioned](elements []T) {
	rank := func(s osmRevision) int64 {
		if s.deleted {
			return 2*int64(s.version) + 1
		}
		return 2 * int64(s.version)
	}
	slices.SortStableFunc(elements, func(a, b T) int {
		first, second := a.revision(), b.revision()
		if first.id != second.id {
			return cmp.Compare(first.id, second.id)
		}
		return cmp.Compare(rank(second), rank(first))
	})
}

// newest finds the current version of an element among sorted ones. A deleted element is not found.
func newest[T versioned](sorted []T, id int64) (element T, found bool) {
	byID := func(e T, id int64) int { return cmp.Compare(e.revision().id, id) }
	at, found := slices.BinarySearchFunc(sorted, id, byID)
	if !found || sorted[at].revision().deleted {
		return element, false
	}
	return sorted[at], true
}

func isNewest[T versioned](sorted []T, s osmRevision) bool {
	current, found := newest(sorted, s.id)
	return found && current.revision() == s
}

// isCurrent reports that the file has no later version of an element.
func (d *osmData) isCurrent(e *osmElement) bool {
	switch e.kind {
	case "node":
		return isNewest(d.nodes, e.osmRevision)
	case "way":
		return isNewest(d.ways, e.osmRevision)
	}
	return isNewest(d.relations, e.osmRevision)
}
