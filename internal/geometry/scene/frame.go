package scene

import (
	"cmp"
	"strconv"
	"strings"

	"thetanet/internal/geometry/projection"
)

// Frame relates the plane to the input's own coordinates. It is stored as JSON in a run folder.
type Frame struct {
	// Projection names the plane: "EPSG:32630", or "local".
	Projection string `json:"name"`
	// Degrees is set when the input was longitude and latitude.
	Degrees bool `json:"degrees"`
	// Mercator is set when the input was Web Mercator, whose units are not lengths.
	Mercator bool `json:"mercator,omitempty"`
	// Scale is the metres in one unit of any other input; 0 stands for 1.
	Scale float64 `json:"scale,omitempty"`
	// CRS is the input's own name for its coordinates, for the crs member of a
	// GeoJSON export, or its WKT or PROJ string where it has no code. It is empty if the input named none.
	CRS string `json:"crs,omitempty"`
}

// ToInput gives a position in the input's own coordinates: longitude and
// latitude on WGS 84, or the original units.
func (f Frame) ToInput(p XY) XY {
	if !f.Degrees && !f.Mercator {
		scale := cmp.Or(f.Scale, 1)
		return XY{X: p.X / scale, Y: p.Y / scale}
	}
	code, _ := strconv.Atoi(strings.TrimPrefix(f.Projection, "EPSG:")) // 0 is no zone
	zone, ok := projection.ZoneOfCode(code)
	if !ok {
		return p
	}
	p = zone.ToDegrees(p)
	if f.Mercator {
		return projection.ToMercator(p)
	}
	return p
}

// HeightToInput gives a height in the input's own unit, which is the metre beside degrees.
func (f Frame) HeightToInput(metres float64) float64 { return metres / cmp.Or(f.Scale, 1) }

// Circumference is how far the input's x runs before it repeats, or 0 if the input is
// a plane. ToInput gives an x within half of it from 0.
func (f Frame) Circumference() float64 {
	return projection.Circumference(f.Degrees, f.Mercator)
}
