package placement

import (
	"errors"
	"math"

	shapes "github.com/peterstace/simplefeatures/geom"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/topology"
)

const (
	// sitesInReach is the number of grid sites along one link. A large grid has fewer.
	sitesInReach, minSitesInReach = 6, 2
	// minSitesAcross keeps some sites in open terrain when the range is long.
	minSitesAcross                   = 40
	preferredGridSites, maxGridSites = 400_000, 4_000_000
)

var errTooManySites = errors.New("the area is too large for links this short: covering it needs over 4,000,000 " +
	"candidate sites; plan a smaller area, or give plan.sites")

// gridOver covers the bounding box of the nodes and walls, and a margin. No shortest path leaves their convex hull,
// so a large grid covers only the hull if that saves much of the box.
func gridOver(base *topology.Topology, margin, reach int64) ([]geom.Point, error) {
	covered := base.Points.Union(base.Walls.Corners)
	box := boxOf(covered)
	width, height := float64(box.Max.X-box.Min.X), float64(box.Max.Y-box.Min.Y)
	spacing := max(1, min(float64(reach)/sitesInReach, max(width, height, float64(2*margin))/minSitesAcross))
	width, height = width+float64(2*margin), height+float64(2*margin)
	if base.Physical.Storeys.Exist() {
		// Each floor has a grid, and all are within range of each other, so a fine one would have too many pairs.
		const finest, leastRows = 1.5, 3 // metres
		spacing = max(spacing, min(base.Grid.Steps(finest), float64(reach)/sitesInReach, min(width, height)/leastRows))
	}
	share := 1.0
	count := func() float64 { return share * (width/spacing + 1) * (height/spacing + 1) }
	var outline *hull
	if count() > preferredGridSites {
		const worthwhileShare = 0.6
		around := hullOf(covered, float64(margin+reach))
		if kept := around.Area() / (width * height); kept < worthwhileShare {
			outline = around
			share = kept
		}
	}
	for count() > preferredGridSites && spacing < float64(reach)/minSitesInReach {
		spacing = min(1.1*spacing, float64(reach)/minSitesInReach)
	}
	if count() > maxGridSites {
		return nil, errTooManySites
	}
	return lattice(box, margin, spacing, outline, base.Grid), nil
}

// lattice fills a box and its margin, or only the part of them inside an outline.
func lattice(box geom.Box, margin int64, spacing float64, outline *hull, grid topology.Grid) (points []geom.Point) {
	// Whole millimetres read better in a list of things to install.
	unit := int64(max(1, grid.Steps(0.001)))
	if spacing < float64(100*unit) {
		unit = 1
	}
	step := max(1, int64(spacing)/unit*unit)
	along := func(low, high int32, origin int64) (coordinates []int32) {
		middle := (origin+int64(low+(high-low)/2))/unit*unit - origin
		first, last := max(0, int64(low)-margin), min(geom.MaxCoordinate, int64(high)+margin)
		for at := middle - (middle-first)/step*step; at <= last; at += step {
			coordinates = append(coordinates, int32(at))
		}
		return coordinates
	}
	columns := along(box.Min.X, box.Max.X, grid.OriginX)
	for _, y := range along(box.Min.Y, box.Max.Y, grid.OriginY) {
		west, east := math.Inf(-1), math.Inf(1)
		if outline != nil {
			west, east = outline.spanAt(float64(y))
		}
		for _, x := range columns {
			if west <= float64(x) && float64(x) <= east {
				points = append(points, geom.Point{X: x, Y: y})
			}
		}
	}
	return points
}

// hull is a convex outline.
type hull struct{ shapes.Polygon }

// hullOf returns the convex hull of some points, padded by a number of steps on each side.
func hullOf(points []geom.Point, pad float64) *hull {
	var coordinates []float64
	for _, p := range points {
		coordinates = append(coordinates, float64(p.X), float64(p.Y))
	}
	tight := shapes.NewMultiPointXY(coordinates...).ConvexHull().DumpCoordinates()
	coordinates = coordinates[:0]
	for i := range tight.Length() {
		p := tight.GetXY(i)
		coordinates = append(coordinates, p.X-pad, p.Y-pad, p.X+pad, p.Y-pad, p.X+pad, p.Y+pad, p.X-pad, p.Y+pad)
	}
	return &hull{shapes.NewMultiPointXY(coordinates...).ConvexHull().MustAsPolygon()}
}

// WithinHull makes a test of whether a place is in the convex hull of some points, padded by a number of steps.
func WithinHull(points []geom.Point, pad float64) func(geom.Point) bool {
	outline := hullOf(points, pad)
	return func(p geom.Point) bool {
		west, east := outline.spanAt(float64(p.Y))
		return west <= float64(p.X) && float64(p.X) <= east
	}
}

// spanAt returns where a row enters and leaves the outline.
func (h *hull) spanAt(y float64) (west, east float64) {
	west, east = math.Inf(1), math.Inf(-1)
	ring := h.ExteriorRing().Coordinates()
	for i := 1; i < ring.Length(); i++ {
		a, b := ring.GetXY(i-1), ring.GetXY(i)
		if a.Y != b.Y && min(a.Y, b.Y) <= y && y <= max(a.Y, b.Y) {
			x := a.X + (y-a.Y)*(b.X-a.X)/(b.Y-a.Y)
			west, east = min(west, x), max(east, x)
		}
	}
	return west, east
}
