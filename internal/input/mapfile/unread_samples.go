package mapfile

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/coordsys"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/table"
)

// columnSamples holds the first values of the unread columns, for those that only their values give away.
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
