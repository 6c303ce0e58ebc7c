package mapfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/table"

	"thetanet/internal/input/coordsys"
)

// reversingWords mark degrees that may count the other way, as in "Longitude W".
var reversingWords = []string{"w", "west", "s", "south"}

// systemIn returns the coordinate system that a heading's bracket names, and the bracket if any of it is not
// understood.
func systemIn(h table.Heading) (name, unclear string) {
	for _, remark := range h.Remarks {
		plain := format.PlainName(strings.TrimPrefix(remark, "in "))
		if plain == "wgs84" || strings.HasPrefix(plain, "epsg") || strings.HasPrefix(plain, "esri") {
			name = remark
		} else {
			unclear = h.Name[strings.IndexAny(h.Name, "(["):]
		}
	}
	return name, unclear
}

// crsOfHeadings gives what the names of two columns say about their values.
func crsOfHeadings(x, y table.Heading) (coordsys.CRS, error) {
	both := fmt.Sprintf("the columns %q and %q", format.Shorten(x.Name), format.Shorten(y.Name))
	if x.Unit != y.Unit && x.Unit != table.NoUnit && y.Unit != table.NoUnit {
		return coordsys.CRS{}, errors.New(both + " differ in unit; convert one of them")
	}
	crs := coordsys.CRS{Kind: kindOfAxes(x, y)}
	xSystem, xUnclear := systemIn(x)
	ySystem, yUnclear := systemIn(y)
	// WGS 84 is also the datum of many grids, so beside eastings it says nothing.
	if name := cmp.Or(xSystem, ySystem); name != "" && format.PlainName(name) != "wgs84" {
		crs = coordsys.Named(name)
	}
	switch u := cmp.Or(x.Unit, y.Unit); {
	case u == table.Degree:
		crs.Kind, crs.Metres = coordsys.Degrees, 0
	case u != table.NoUnit && crs.Kind != coordsys.WebMercator && crs.Kind != coordsys.Unsupported:
		crs.Kind, crs.Metres = coordsys.Planar, float64(u)
	}
	switch unclear := cmp.Or(xUnclear, yUnclear); {
	case crs.Kind == coordsys.Degrees && hasAny(slices.Concat(x.Words, y.Words), reversingWords):
		crs.Caveat = "west and south need a minus sign, whatever " + both + " say"
	case unclear != "":
		crs.Caveat = fmt.Sprintf("%q in the header is not a known unit", format.Shorten(unclear))
	case x.Unit != y.Unit:
		crs.Caveat = "only one of " + both + " names a unit"
	}
	return crs, nil
}

// crsOfHeading is for one column that holds both axes.
func crsOfHeading(name string) coordsys.CRS {
	h := table.NewHeading(name)
	crs, _ := crsOfHeadings(h, h) // a column does not differ from itself
	return crs
}

func kindOfAxes(x, y table.Heading) coordsys.Kind {
	pair := []table.Heading{x, y}
	if degrees := axisNames[0]; findAngle(pair, degrees.x) >= 0 && findAngle(pair, degrees.y) >= 0 {
		return coordsys.Degrees
	}
	has := func(names []string) bool { return max(table.FindHeading(pair, names), findWord(pair, names)) >= 0 }
	for _, axes := range axisNames {
		if has(axes.x) && has(axes.y) {
			return axes.kind
		}
	}
	return coordsys.Unstated
}
