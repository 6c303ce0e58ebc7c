package mapfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
)

// The usual names of columns, as format.PlainName gives them, best first.
var (
	idNames = []string{"id", "nodeid", "sensorid", "moteid", "deviceid", "stationid", "siteid", "uid", "uuid",
		"name", "nodename", "sensorname", "node", "sensor", "mote", "device", "station", "label",
		"mac", "eui64", "deveui", "serial", "networkaddress", "hostname", "ref", "osmid", "objectid", "fid"}
	zNames = []string{"z", "posz", "zpos", "zcoord", "alt", "altitude", "elevation", "ele"}
	// Degrees come first: beside them, x and y are in a system that the file does not name.
	axisNames = []struct {
		kind Kind
		x, y []string
	}{
		{Degrees, []string{"longitude", "lon", "lng", "long", "longitud", "längengrad"}, []string{"latitude", "lat", "latitud", "breitengrad"}},
		{Unstated, []string{"x", "posx", "xpos", "positionx", "xposition", "xcoord", "coordx", "xcoordinate", "pointx", "locx", "xloc"},
			[]string{"y", "posy", "ypos", "positiony", "yposition", "ycoord", "coordy", "ycoordinate", "pointy", "locy", "yloc"}},
		{Planar, []string{"easting", "eastings", "east", "utme", "utmx", "rechtswert"}, []string{"northing", "northings", "north", "utmn", "utmy", "hochwert"}},
	}
)

// columnChoice is the columns that the scenario names, and the section in which it may do so.
type columnChoice struct {
	Columns
	section string
	heights bool
}

func (o Options) columnChoice() columnChoice { return columnChoice{o.Columns, o.section(), o.Heights} }

// numberingAdvice is for values that have no names.
func (named columnChoice) numberingAdvice() string {
	return "number them in " + named.section + ".columns, as in {id: 1, x: 2, y: 3}"
}

func (named columnChoice) errNoColumn(key, name string, header []string) error {
	return fmt.Errorf("%s.columns.%s is %q, but the columns are: %s", named.section, key, name, listed(header))
}

// columnSet gives the indexes of the columns that matter, or -1.
type columnSet struct {
	id, x, y, z int
	crs         CRS
	unitErr     error        // the columns are found, and yet cannot be read
	guessed     bool         // x and y are only words in longer names
	angles      *angleLayout // nil unless other columns may hold parts of x and y
}

// has reports whether a column is read.
func (set columnSet) has(column int) bool {
	return column == set.id || column == set.x || column == set.y || column == set.z || set.angles.has(column)
}

func headingsOf(header []string) []heading {
	headings := make([]heading, len(header))
	for i, name := range header {
		headings[i] = newHeading(name)
	}
	return headings
}

// findHeading gives the first column with the best of the names, or -1.
func findHeading(headings []heading, names []string) int {
	for _, name := range names {
		if i := slices.IndexFunc(headings, func(h heading) bool { return h.whole == name }); i >= 0 {
			return i
		}
		if i := slices.IndexFunc(headings, func(h heading) bool { return h.bare == name }); i >= 0 {
			return i
		}
	}
	return -1
}

// findWord gives the only column with one of the names as a word, such as "gps_lat", or -1.
func findWord(headings []heading, names []string) int {
	found := -1
	for i, h := range headings {
		if len(h.words) <= 3 && slices.ContainsFunc(h.words, func(word string) bool { return slices.Contains(names, word) }) {
			if found >= 0 {
				return -1
			}
			found = i
		}
	}
	return found
}

// findColumns reads a header. Its error says which key to set.
func findColumns(header []string, named columnChoice) (columnSet, error) {
	headings := headingsOf(header)
	set := columnSet{id: findHeading(headings, idNames), z: named.findHeights(headings)}
	set.x, set.y, set.guessed = findAxes(headings)
	set.guessed = set.guessed && named.X == ""
	if err := set.applyNamed(named, header); err != nil {
		return set, err
	}
	if set.x < 0 || set.y < 0 {
		return set, fmt.Errorf("no columns of x and y, or of longitude and latitude, among: %s; "+
			"name them in %[2]s.columns.x and %[2]s.columns.y", listed(header), named.section)
	}
	if set.id == set.x || set.id == set.y {
		set.id = -1
	}
	if set.z == set.x || set.z == set.y {
		set.z = -1
	}
	set.crs, set.unitErr = crsOfHeadings(headings[set.x], headings[set.y])
	if set.angles = findAngleLayout(headings, set); set.angles != nil && set.angles.x.minutes >= 0 {
		set.crs.Kind, set.crs.Metres = Degrees, 0
	}
	return set, nil
}

func (named columnChoice) findHeights(headings []heading) int {
	if named.heights {
		return findHeading(headings, heightNames)
	}
	return findHeading(headings, zNames)
}

func findAxes(headings []heading) (x, y int, guessed bool) {
	if x, y = findSplitAxes(headings); x >= 0 && y >= 0 {
		return x, y, false
	}
	for _, axes := range axisNames {
		if x, y = findHeading(headings, axes.x), findHeading(headings, axes.y); x >= 0 && y >= 0 {
			return x, y, false
		}
	}
	for _, axes := range axisNames {
		if x, y = findWord(headings, axes.x), findWord(headings, axes.y); x >= 0 && y >= 0 && x != y {
			return x, y, axes.kind != Degrees
		}
	}
	if x, y = findAngle(headings, axisNames[0].x), findAngle(headings, axisNames[0].y); x >= 0 && y >= 0 && x != y {
		return x, y, false
	}
	plain := axisNames[1] // one of the two may be found, and the other named
	return findHeading(headings, plain.x), findHeading(headings, plain.y), false
}

func (c *collector) warnOfGuessedColumns(set columnSet, header []string) {
	if set.guessed {
		c.warn("took the columns %q and %q as x and y; set %s.columns to confirm or change that",
			format.Shorten(header[set.x]), format.Shorten(header[set.y]), c.section())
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
		if *choice.index = indexOfColumn(header, choice.name); *choice.index < 0 {
			return named.errNoColumn(choice.key, choice.name, header)
		}
	}
	if set.x >= 0 && set.x == set.y {
		return fmt.Errorf("x and y are both column %d; set %[2]s.columns.x and %[2]s.columns.y apart",
			set.x+1, named.section)
	}
	return nil
}

func indexOfColumn(header []string, name string) int {
	if number, err := strconv.Atoi(name); err == nil && number >= 1 && number <= len(header) {
		return number - 1
	}
	if i := slices.Index(header, name); i >= 0 {
		return i
	}
	plain := format.PlainName(name)
	if plain == "" {
		return -1
	}
	if i := slices.IndexFunc(header, func(each string) bool { return format.PlainName(each) == plain }); i >= 0 {
		return i
	}
	// The heading may have gained the unit that stands under it.
	return slices.IndexFunc(header, func(each string) bool {
		stem, _, hasBracket := strings.Cut(each, " (")
		return hasBracket && format.PlainName(stem) == plain
	})
}
