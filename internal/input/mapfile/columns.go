package mapfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/coordsys"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/table"
)

// The usual names of columns, as format.PlainName gives them, best first.
var (
	idNames = []string{"id", "nodeid", "sensorid", "moteid", "deviceid", "stationid", "siteid", "uid", "uuid",
		"name", "nodename", "sensorname", "node", "sensor", "mote", "device", "station", "label",
		"mac", "eui64", "deveui", "serial", "networkaddress", "hostname", "ref", "osmid", "objectid", "fid"}
	zNames = []string{"z", "posz", "zpos", "zcoord", "alt", "altitude", "elevation", "ele"}
	// Degrees come first: beside them, x and y are in a system that the file does not name.
	axisNames = []struct {
		kind coordsys.Kind
		x, y []string
	}{
		{coordsys.Degrees, strings.Fields("longitude lon lng long longitud längengrad"),
			strings.Fields("latitude lat latitud breitengrad")},
		{coordsys.Unstated,
			strings.Fields("x posx xpos positionx xposition xcoord coordx xcoordinate pointx locx xloc"),
			strings.Fields("y posy ypos positiony yposition ycoord coordy ycoordinate pointy locy yloc")},
		{coordsys.Planar, strings.Fields("easting eastings east utme utmx rechtswert"),
			strings.Fields("northing northings north utmn utmy hochwert")},
	}
)

// columnChoice is the columns that the scenario names, and the section in which it may do so.
type columnChoice struct {
	Columns
	section string
	heights bool
}

func (c *collector) columnChoice() columnChoice {
	return columnChoice{c.columns, c.Section, c.wantsHeights}
}

// numberingAdvice is for values that have no names.
func (named columnChoice) numberingAdvice() string {
	return "number them in " + named.section + ".columns, as in {id: 1, x: 2, y: 3}"
}

func (named columnChoice) errNoColumn(key, name string, header []string) error {
	return fmt.Errorf("%s.columns.%s is %q, but the columns are: %s", named.section, key, name, reading.List(header))
}

// columnSet gives the indexes of the columns that matter, or -1.
type columnSet struct {
	id, x, y, z int
	crs         coordsys.CRS
	unitErr     error        // the columns are found, and yet cannot be read
	guessed     bool         // x and y are only words in longer names
	angles      *angleLayout // nil unless other columns may hold parts of x and y
}

// has reports whether a column is read.
func (set columnSet) has(column int) bool {
	return column == set.id || column == set.x || column == set.y || column == set.z || set.angles.has(column)
}

// findOnly returns the one column that matches, or -1 if none or several do.
func findOnly(headings []table.Heading, matches func(table.Heading) bool) int {
	i := slices.IndexFunc(headings, matches)
	if slices.ContainsFunc(headings[i+1:], matches) {
		return -1
	}
	return i
}

// findWord returns the only column with one of the names as a word, such as "gps_lat", or -1.
func findWord(headings []table.Heading, names []string) int {
	return findOnly(headings, func(h table.Heading) bool { return len(h.Words) <= 3 && hasAny(h.Words, names) })
}

// findColumns reads a header. Its error says which key to set.
func findColumns(header []string, named columnChoice) (columnSet, error) {
	headings := table.Headings(header)
	set := columnSet{id: table.FindHeading(headings, idNames), z: named.findHeights(headings)}
	set.x, set.y, set.guessed = findAxes(headings)
	set.guessed = set.guessed && named.X == ""
	if err := set.applyNamed(named, header); err != nil {
		return set, err
	}
	if set.x < 0 || set.y < 0 {
		return set, fmt.Errorf("no columns of x and y, or of longitude and latitude, among: %s; "+
			"name them in %[2]s.columns.x and %[2]s.columns.y", reading.List(header), named.section)
	}
	if set.id == set.x || set.id == set.y {
		set.id = -1
	}
	if set.z == set.x || set.z == set.y {
		set.z = -1
	}
	set.crs, set.unitErr = crsOfHeadings(headings[set.x], headings[set.y])
	set.angles = findAngleLayout(headings, set)
	if set.angles != nil && set.angles.x.minutes >= 0 {
		set.crs.Kind, set.crs.Metres = coordsys.Degrees, 0
	}
	return set, nil
}

func (named columnChoice) findHeights(headings []table.Heading) int {
	if named.heights {
		return table.FindHeading(headings, heightNames)
	}
	return table.FindHeading(headings, zNames)
}

func findAxes(headings []table.Heading) (x, y int, guessed bool) {
	x, y = findSplitAxes(headings)
	if x >= 0 && y >= 0 {
		return x, y, false
	}
	for _, axes := range axisNames {
		x, y = table.FindHeading(headings, axes.x), table.FindHeading(headings, axes.y)
		if x >= 0 && y >= 0 {
			return x, y, false
		}
	}
	for _, axes := range axisNames {
		x, y = findWord(headings, axes.x), findWord(headings, axes.y)
		if x >= 0 && y >= 0 && x != y {
			return x, y, axes.kind != coordsys.Degrees
		}
	}
	x, y = findAngle(headings, axisNames[0].x), findAngle(headings, axisNames[0].y)
	if x >= 0 && y >= 0 && x != y {
		return x, y, false
	}
	plain := axisNames[1] // one of the two may be found, and the other named
	return table.FindHeading(headings, plain.x), table.FindHeading(headings, plain.y), false
}

func (c *collector) warnOfGuessedColumns(set columnSet, header []string) {
	if set.guessed {
		c.Warn("took the columns %q and %q as x and y; set %s.columns to confirm or change that",
			format.Shorten(header[set.x]), format.Shorten(header[set.y]), c.Section)
	}
}

// applyNamed puts the scenario's choice of columns over the usual names.
func (set *columnSet) applyNamed(named columnChoice, header []string) error {
	for _, choice := range []struct {
		key, name string
		index     *int
	}{{"id", named.ID, &set.id}, {"x", named.X, &set.x}, {"y", named.Y, &set.y}, {"z", named.Z, &set.z}} {
		if choice.name == "" {
			continue
		}
		*choice.index = table.IndexOfColumn(header, choice.name)
		if *choice.index < 0 {
			return named.errNoColumn(choice.key, choice.name, header)
		}
	}
	if set.x >= 0 && set.x == set.y {
		return fmt.Errorf("x and y are both column %d; set %[2]s.columns.x and %[2]s.columns.y to different columns",
			set.x+1, named.section)
	}
	return nil
}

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

// crsOfHeadings returns what the names of two columns say about their values.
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
