package mapfile

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/coordsys"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/table"
)

// namesWith lists the columns with one of the meanings and at least leastValues values that matter.
func (u *unreadColumns) namesWith(leastValues int, meanings ...meaning) string {
	var names []string
	for _, column := range u.columns {
		if slices.Contains(meanings, column.meaning) && len(column.values) >= leastValues {
			names = append(names, `"`+column.name+`"`)
		}
	}
	if names == nil {
		return ""
	}
	return reading.List(names)
}

// warnOfUnreadColumns is silent where the scenario has chosen the columns, or where they agree with what was read.
func (c *collector) warnOfUnreadColumns() {
	c.warnOfUnreadPositions()
	c.warnOfUnreadAngles()
	c.warnOfUnreadHeights()
	c.warnOfUnreadIDs()
	for _, column := range c.unread.columns {
		says := fmt.Sprintf("%q says %s, and is not read", format.Shorten(column.name), reading.List(column.values))
		switch {
		case column.isOther || len(column.values) == 0:
		case column.meaning == anyUnit || column.meaning == heightUnit:
			c.warnOfUnreadUnit(column, says)
		case column.meaning == system || column.meaning == zone:
			c.warnOfUnreadSystem(column, says)
		}
	}
}

func (c *collector) warnOfUnreadPositions() {
	u := &c.unread
	switch others := u.namesWith(1, otherX, otherY, otherPosition); {
	case others == "" || c.columns.X != "" && c.columns.Y != "":
	case !c.file.HasAxisColumns:
		c.Warn("read the positions from %q, and not from %s; remove the column that is wrong",
			format.Shorten(u.x), others)
	default:
		c.Warn("read the positions from %q and %q, and not from %s; set %s.columns.x and y to confirm or change that",
			format.Shorten(u.x), format.Shorten(u.y), others, c.Section)
	}
}

func (c *collector) warnOfUnreadHeights() {
	u := &c.unread
	storeys := u.namesWith(2, storey)
	switch {
	case c.file.FloorColumn != "" || c.columns.Floor != "":
		storeys = ""
	case c.is3D && storeys != "":
		c.Warn("read no floors from %s; set %s.columns.floor to the column that holds them", storeys, c.Section)
		storeys = ""
	}
	if !c.wantsHeights {
		// Equal heights are flat, and a z has a warning of its own.
		if others := u.namesWith(1, otherHeight); others != "" && !c.hasZ && c.is3D {
			c.Warn("the heights in %s are ignored; set nodes.heights to true to use them", others)
		} else if others := u.namesWith(2, otherHeight); others != "" && !c.hasZ {
			c.Warn("the heights in %s are ignored: the simulation is flat; set nodes.heights to true "+
				"for the radio model to use them", others)
		}
		return
	}
	others := u.namesWith(1, otherHeight)
	if others == "" && u.z != "" && !slices.Contains(zNames, table.NewHeading(u.z).Stem) {
		others = storeys // a height may be that above the floor
	}
	switch {
	case others == "" || c.columns.Z != "":
	case u.z != "":
		c.Warn("read the heights from %q, and not from %s; set %s.columns.z to confirm that, or to name another "+
			"column, such as one that holds their sum", format.Shorten(u.z), others, c.Section)
	default:
		c.Warn("read no heights from %s; set %s.columns.z to the one that holds them", others, c.Section)
	}
}

// warnOfUnreadUnit applies none, as a column of units may be that of the sensors' readings.
func (c *collector) warnOfUnreadUnit(column *unreadColumn, says string) {
	crs := &c.file.CRS
	isOfHeights := column.meaning == heightUnit || crs.Kind == coordsys.Degrees
	metres := cmp.Or(crs.Metres, 1)
	if isOfHeights {
		metres = cmp.Or(c.file.HeightUnit, metres)
	}
	first := table.UnitNamed(column.values[0])
	isAnother := func(name string) bool { return table.UnitNamed(name) != first }
	switch {
	case isOfHeights && (!c.wantsHeights || !c.hasZ):
	case slices.ContainsFunc(column.values, isAnother):
		c.Warn("%s; if those are the units of the positions, convert them to one", says)
	case float64(first) == metres:
	case isOfHeights:
		c.Warn(`%s; if that is the unit of the heights, put it in their heading, as in "z (%s)"`,
			says, format.Shorten(column.values[0]))
	default:
		crs.Caveat = cmp.Or(crs.Caveat, says)
	}
}

func (c *collector) warnOfUnreadSystem(column *unreadColumn, says string) {
	crs, named := c.file.CRS, coordsys.Named(column.values[0])
	const wgs84 = 4326
	isWGS84 := named.Kind == coordsys.Degrees &&
		(named.Code == 0 || named.Code == wgs84 && crs.Kind == coordsys.Degrees)
	code := "…"
	if named.Code != 0 {
		code = strconv.Itoa(named.Code)
	}
	switch {
	case len(column.values) > 1:
		c.Warn("%s; if the positions are in several coordinate systems, convert them to one", says)
	case isWGS84 && (crs.Code == 0 || crs.Code == wgs84), crs.Code != 0 && (named.Code == 0 || named.Code == crs.Code):
	default:
		c.Warn(`%s; put the code of the coordinate system in the headings, as in "%s (EPSG:%s)"`,
			says, format.Shorten(c.unread.x), code)
	}
}

// columnSamples holds the first values of the unread columns, for those that only their values identify.
type columnSamples struct {
	rows    int
	columns []columnSample
}

type columnSample struct {
	name    string
	isFirst bool // in its table
	values  []string
}

const sampledRows = 200

// addRow reports whether the sample has room for another.
func (s *columnSamples) addRow() bool {
	if s.rows == sampledRows {
		return false
	}
	s.rows++
	return true
}

func (s *columnSamples) add(name, value string, isFirst bool) {
	if table.IsMissing(value) {
		return
	}
	i := slices.IndexFunc(s.columns, func(column columnSample) bool { return column.name == name })
	if i < 0 && len(s.columns) < mostUnread {
		i = len(s.columns)
		s.columns = append(s.columns, columnSample{name: name, isFirst: isFirst})
	}
	if i >= 0 && len(s.columns[i].values) < s.rows {
		s.columns[i].values = append(s.columns[i].values, value)
	}
}

func (s *columnSamples) addProperties(p properties) {
	if s.addRow() {
		for _, each := range p {
			s.add(each.Key, each.Value, false)
		}
	}
}

var (
	idWords = strings.Fields("id identifier ident tag code no nr num number serial name label key ref eui mac " +
		"imei asset guid")
	notIDWords = strings.Fields("type kind role class status note notes comment comments description remark remarks " +
		"date time timestamp")
	// codeLike matches bin-7 and 00A3, and neither a date nor a quantity such as 3V.
	codeLike = regexp.MustCompile(`^(\pL[\pL_./#-]*\d|\d+[A-Fa-f]+\d)\S*$`)
)

// rankAsIDs is 0 for a column that cannot hold the ids, and greater the likelier it does.
func (column columnSample) rankAsIDs(rows int) (rank int) {
	distinct := len(slices.Compact(slices.Sorted(slices.Values(column.values))))
	parts := fineWords(column.name)
	if 10*distinct < 8*rows || hasAny(parts, notIDWords) {
		return 0
	}
	if hasAny(parts, idWords) || strings.HasSuffix(column.name, "ID") || column.name == "#" {
		rank += 4
	}
	if !slices.ContainsFunc(column.values, func(value string) bool { return !codeLike.MatchString(value) }) {
		rank += 2
	}
	// A first column with no heading is a table's index.
	if column.isFirst && (column.name != "" || !table.IsNumber(column.values[0])) {
		rank++
	}
	return rank
}

// warnOfUnreadIDs only names the column: a scenario may already call the nodes n0, n1 and so on.
func (c *collector) warnOfUnreadIDs() {
	if c.columns.ID != "" || slices.ContainsFunc(c.file.Nodes, func(n Node) bool { return n.ID != "" }) {
		return
	}
	best, bestRank := "", 0
	for _, column := range c.unread.samples.columns {
		if rank := column.rankAsIDs(c.unread.samples.rows); rank > bestRank {
			best, bestRank = column.name, rank
		}
	}
	switch {
	case bestRank == 0:
	case best == "":
		c.Warn(`found no ids, so the nodes are numbered; if the column with no heading holds them, name it "id"`)
	default:
		c.Warn("found no ids, so the nodes are numbered; if %[1]q holds them, set %[2]s.columns.id to %[1]q",
			format.Shorten(best), c.Section)
	}
}

// holdsHemispheres wants those of one axis, among them a negative one. "West" alone may be a building's wing.
func (column columnSample) holdsHemispheres() bool {
	mayHoldWords := angleHeadingOf(column.name).part == hemispherePart || axisHeadingOf(column.name).axis != noAxis
	hasNegative := false
	for _, value := range column.values {
		if mayHoldWords && quadrant.MatchString(format.PlainName(value)) && format.PlainName(value) != "ne" {
			return true
		}
		letter := letterOf(value)
		if len(value) > 1 && !mayHoldWords || axisOfLetter(letter) != axisOfLetter(letterOf(column.values[0])) {
			return false
		}
		hasNegative = hasNegative || table.IsNegativeHemisphere(letter)
	}
	return hasNegative
}

// warnOfUnreadAngles looks for the parts of angles under names that are not known.
func (c *collector) warnOfUnreadAngles() {
	if c.file.CRS.Kind != coordsys.Degrees || c.unread.x == "" {
		return
	}
	hasSigns := slices.ContainsFunc(c.file.Nodes, func(n Node) bool { return n.At.X < 0 || n.At.Y < 0 })
	var numeric []string
	for _, column := range c.unread.samples.columns {
		if !hasSigns && column.holdsHemispheres() {
			c.Warn(`%q holds letters of hemispheres, and is not read; if they belong to the positions, `+
				`name it "hemisphere", "NS" or "EW"`, format.Shorten(column.name))
		}
		if table.IsNumber(column.values[0]) && !column.isFirst {
			numeric = append(numeric, column.name)
		}
	}
	isFine := func(n Node) bool { return n.At.X != math.Trunc(n.At.X) || n.At.Y != math.Trunc(n.At.Y) }
	if len(numeric) >= 2 && !slices.ContainsFunc(c.file.Nodes, isFine) {
		c.Warn("every position is in whole degrees; if minutes or seconds are among %s, name those columns "+
			"lat_min, lat_sec, lon_min and lon_sec", reading.List(numeric))
	}
}
