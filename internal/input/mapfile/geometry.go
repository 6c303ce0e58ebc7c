package mapfile

import (
	"cmp"
	"fmt"
	"strings"

	"thetanet/internal/base/format"
)

// nest is a bracketed list of positions or of further lists, as GeoJSON and WKT
// write coordinates. A lone position is a list of one.
type nest struct {
	points []Point
	lists  []nest
}

// geometry is one of the simple-feature types that GeoJSON and WKT share.
type geometry struct {
	kind        string // as written, in any case
	coordinates nest
	members     []geometry // of a collection
}

// geometryDepths gives how many lists lie above each type's lists of positions.
var geometryDepths = map[string]int{
	"point": 0, "multipoint": 0, "linestring": 0, "linearring": 0,
	"multilinestring": 1, "polygon": 1, "multipolygon": 2,
}

func isPoint(g geometry) bool { return strings.HasSuffix(strings.ToLower(g.kind), "point") }

// asLines makes each ring of a polygon a line.
func (g geometry) asLines() geometry {
	switch strings.ToLower(g.kind) {
	case "polygon":
		g.kind = "MultiLineString"
	case "multipolygon":
		for _, polygon := range g.coordinates.lists {
			g.members = append(g.members, geometry{kind: "MultiLineString", coordinates: polygon})
		}
	}
	return g
}

func (n nest) isEmpty() bool { return len(n.points)+len(n.lists) == 0 }

func (n nest) hasDepth(depth int) bool {
	if depth == 0 {
		return len(n.lists) == 0
	}
	for _, list := range n.lists {
		if !list.hasDepth(depth - 1) {
			return false
		}
	}
	return len(n.points) == 0
}

func (n nest) rings() [][]Point {
	rings := make([][]Point, len(n.lists))
	for i, list := range n.lists {
		rings[i] = list.points
	}
	return rings
}

// addGeometry takes the parts that suit the file's role, and counts the others.
func (c *collector) addGeometry(g geometry, f feature) error {
	kind := strings.ToLower(g.kind)
	depth, known := geometryDepths[kind]
	switch {
	case len(g.members) > 0:
		for _, member := range g.members {
			if err := c.addGeometry(member, f); err != nil {
				return err
			}
		}
	case g.coordinates.isEmpty():
		c.Note(noGeometry, f.name)
	case !known:
		return fmt.Errorf("unknown geometry type %q; use points, lines and polygons", format.Shorten(g.kind))
	case !g.coordinates.hasDepth(depth):
		return fmt.Errorf("the coordinates are not nested like those of a %s; mend the brackets or the type", g.kind)
	case isPoint(g) && c.role == Obstacles:
		c.Note(strayPoint, f.name)
	case !isPoint(g) && c.role == Nodes:
		c.Note(strayOutline, f.name)
	default:
		return c.addParts(kind, g.coordinates, f)
	}
	return nil
}

func (c *collector) addParts(kind string, n nest, f feature) error {
	switch kind {
	case "point", "multipoint":
		for _, p := range n.points {
			if err := cmp.Or(c.noteHeightProperty(p, f.properties), c.addNode(f.id, p)); err != nil {
				return err
			}
		}
	case "linestring", "linearring":
		return c.addLine(f.name, n.points, f.properties)
	case "polygon":
		if n.isEmpty() {
			c.Note(degenerateRing, f.name)
			return nil
		}
		return c.addPolygon(f.name, n.rings(), f.properties)
	default:
		for _, part := range n.lists {
			if err := c.addParts(strings.TrimPrefix(kind, "multi"), part, f); err != nil {
				return err
			}
		}
	}
	return nil
}
