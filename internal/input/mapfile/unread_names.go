package mapfile

import (
	"regexp"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/coordsys"
	"thetanet/internal/input/table"
)

// meaning is what a column says about a position, judging by its name.
type meaning uint8

const (
	unrelated meaning = iota
	otherX
	otherY
	otherPosition // both coordinates in one cell
	otherHeight
	storey
	anyUnit
	heightUnit
	system // a coordinate system, a datum or a hemisphere
	zone   // of UTM
)

var (
	heightWords = slices.Concat(heightNames, strings.Fields("elev agl amsl asl hgt depth"))
	unitWords   = strings.Fields("unit units uom einheit")
	storeyWords = strings.Fields("floor storey story level etage")
	systemWords = strings.Fields("crs srs srid epsg wkid datum projection hemisphere coordinatesystem coordsys " +
		"spatialreference geodeticdatum")
	positionWords = strings.Fields("position pos location loc coordinates coordinate coords coord xy geo gps point " +
		"wkt geometry geom latlon latlng latlong lonlat")
	// otherQuantities have axes too, and say nothing of where a node is.
	otherQuantities = strings.Fields("acc accel acceleration gyro mag vel velocity speed rot rotation tilt " +
		"orientation angle gain size scale err error sd std stdev sigma accuracy precision uncertainty max " +
		"image img pixel px source id name")
)

// fineWords also splits words by case and at digits, as in newLat and x2.
func fineWords(name string) []string {
	return format.Words(finerBreak.ReplaceAllString(name, "$1$3$5 $2$4$6"))
}

var finerBreak = regexp.MustCompile(`(\p{Ll})(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll})|(\pL)(\d)`)

func hasAny(parts, wanted []string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return slices.Contains(wanted, part) })
}

// meaningOf knows all but the single coordinates, which need the whole header.
func meaningOf(name string) meaning {
	parts, plain := fineWords(name), format.PlainName(name)
	isHeight, isPosition := hasAny(parts, heightWords), hasAny(parts, positionWords)
	switch {
	case hasAny(parts, otherQuantities):
	case hasAny(parts, unitWords) && isHeight:
		return heightUnit
	case hasAny(parts, unitWords):
		return anyUnit
	case isHeight:
		return otherHeight
	case hasAny(parts, []string{"utm", "utmzone", "mga"}) && strings.HasSuffix(plain, "zone"):
		return zone
	case hasAny(append(parts, plain), systemWords) && !hasAny(parts, []string{"vertical"}):
		return system
	case isPosition, latitudeFirst.MatchString(plain), longitudeFirst.MatchString(plain):
		return otherPosition
	case len(parts) > 0 && slices.Contains(storeyWords, parts[0]):
		return storey
	}
	return unrelated
}

// axisHeading is the name of a coordinate. The two of a pair differ only in their axis.
type axisHeading struct {
	axis axis
	kind coordsys.Kind
	rest string // the other words
}

func axisHeadingOf(name string) axisHeading {
	parts := fineWords(name)
	if hasAny(parts, otherQuantities) || hasAny(parts, unitWords) {
		return axisHeading{}
	}
	for _, candidates := range [][]string{{table.NewHeading(name).Stem}, parts} {
		for i, word := range candidates {
			for _, axes := range axisNames {
				isX, isY := slices.Contains(axes.x, word), slices.Contains(axes.y, word)
				if !isX && !isY {
					continue
				}
				h := axisHeading{yAxis, axes.kind, strings.Join(slices.Concat(candidates[:i], candidates[i+1:]), " ")}
				if isX {
					h.axis = xAxis
				}
				return h
			}
		}
	}
	return axisHeading{}
}

// meaningsOf returns unrelated for the columns that are read. Another coordinate counts if it is one of a pair,
// or of the kind that is read: beside x and y, a lone "lat" may be a latency.
func meaningsOf(header []string, set columnSet) []meaning {
	axes := make([]axisHeading, len(header))
	isPresent := map[axisHeading]bool{}
	for i, name := range header {
		axes[i] = axisHeadingOf(name)
		isPresent[axes[i]] = true
	}
	read := axes[set.x]
	hasBounds := slices.ContainsFunc(header, func(name string) bool { return angleHeadingOf(name).part == boundPart })
	meanings := make([]meaning, len(header))
	for i, h := range axes {
		partner := axisHeading{xAxis + yAxis - h.axis, h.kind, h.rest}
		isCoordinate := h.axis != noAxis && (isPresent[partner] || read.axis != noAxis && h.kind == read.kind)
		switch {
		case set.has(i), hasBounds && slices.Contains(fineWords(header[i]), "min"):
		case set.crs.Kind == coordsys.Degrees && angleHeadingOf(header[i]).part == hemispherePart:
			// Its values will show what it is.
		case isCoordinate && h.axis == xAxis:
			meanings[i] = otherX
		case isCoordinate:
			meanings[i] = otherY
		case read.kind == coordsys.Planar && format.PlainName(header[i]) == "zone":
			meanings[i] = zone
		default:
			meanings[i] = meaningOf(header[i])
		}
	}
	return meanings
}
