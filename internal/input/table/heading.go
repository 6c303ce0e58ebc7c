package table

import (
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
)

// axisWords may stand in a bracket to say which axis a column is, as in "Easting (X)".
var axisWords = []string{"x", "y", "e", "n", "east", "north", "easting", "northing", "lon", "lng", "long", "lat",
	"longitude", "latitude", "decimal", "wkt"}

// Heading is a column's name, taken apart.
type Heading struct {
	Name    string
	Stem    string // plain, without a unit or the path of a nested member
	Words   []string
	Unit    Unit
	Remarks []string // what its bracket holds besides a unit or an axis
	plain   string
}

// NewHeading parses a name such as "Easting (ft)" or "pos.x_mm".
func NewHeading(name string) Heading {
	h := Heading{Name: name, plain: format.PlainName(name), Words: format.Words(name)}
	if bracket := strings.IndexAny(name, "(["); bracket > 0 {
		h.readBracket(name[bracket:])
		name = name[:bracket]
	}
	// A unit may also be the last word or two, as in "x_mm" and "x_ft_us".
	parts := format.Words(name)
	for length := min(2, len(parts)-1); length > 0 && h.Unit == NoUnit; length-- {
		stem := len(parts) - length
		h.Unit = unitsByName[strings.Join(parts[stem:], "")]
		if h.Unit != NoUnit {
			h.Stem = strings.Join(parts[:stem], "")
			return h
		}
	}
	h.Stem = format.PlainName(name[strings.LastIndexByte(name, '.')+1:])
	return h
}

func (h *Heading) readBracket(bracket string) {
	for part := range strings.FieldsFuncSeq(bracket, func(r rune) bool { return strings.ContainsRune("()[],;", r) }) {
		part = strings.TrimSpace(part)
		plain := format.PlainName(strings.TrimPrefix(part, "in "))
		switch {
		case strings.HasPrefix(part, "°") && (plain == "" || slices.Contains(axisWords, plain)):
			h.Unit = Degree
		case unitsByName[plain] != NoUnit:
			h.Unit = unitsByName[plain]
		case part != "" && !slices.Contains(axisWords, plain):
			h.Remarks = append(h.Remarks, part)
		}
	}
}

// Headings parses each name of a header.
func Headings(header []string) []Heading {
	headings := make([]Heading, len(header))
	for i, name := range header {
		headings[i] = NewHeading(name)
	}
	return headings
}

// FindHeading gives the first column with the best of the names, or -1.
func FindHeading(headings []Heading, names []string) int {
	for _, name := range names {
		if i := slices.IndexFunc(headings, func(h Heading) bool { return h.plain == name }); i >= 0 {
			return i
		}
		if i := slices.IndexFunc(headings, func(h Heading) bool { return h.Stem == name }); i >= 0 {
			return i
		}
	}
	return -1
}

// FindColumn gives the first column with the best of the names, or -1. Names are in lower case, without punctuation.
// A heading may add a bracket or a unit of length.
func FindColumn(header, names []string) int { return FindHeading(Headings(header), names) }

// IndexOfColumn finds the column that a user names, by its heading or its number from 1, or returns -1.
func IndexOfColumn(header []string, name string) int {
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
