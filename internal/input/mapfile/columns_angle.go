package mapfile

import (
	"regexp"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/input/coordsys"
	"thetanet/internal/input/table"
)

// An angle may be spread over columns, as in lat_deg, lat_min, lat_sec and lat_ref.

type anglePart uint8

const (
	wholeAngle anglePart = iota
	degreesPart
	minutesPart
	secondsPart
	hemispherePart
	boundPart // lat_max, beside which lat_min is not minutes
)

var partsByWord = table.BySpelling(map[anglePart]string{
	degreesPart:    "d dd deg degs degree degrees grad",
	minutesPart:    "m mm min mins minute minutes minuten arcmin decmin decimalmin decimalminutes",
	secondsPart:    "s ss sec secs second seconds sek sekunden arcsec",
	hemispherePart: "h hem hemi hemisphere dir direction ref sign ns ew we cardinal quadrant",
	boundPart:      "max",
})

var (
	partMarks = strings.NewReplacer("°", " deg ", "º", " deg ", "''", " sec ", `"`, " sec ", "″", " sec ",
		"'", " min ", "′", " min ")
	axisSpellings = strings.NewReplacer("latitude", "lat", "longitude", "lon", "long", "lon", "lng", "lon",
		"northsouth", "ns", "eastwest", "ew")
	// angleName captures the stem and what follows it in a plain name, such as gpslat and ref.
	angleName = regexp.MustCompile(`^(.*l(?:at|on))(.*)$`)
)

// angleHeading is a heading as the part of an angle. Its stem is empty in a heading such as "min".
type angleHeading struct {
	stem string
	part anglePart
}

func angleHeadingOf(name string) angleHeading {
	// A bracket may repeat the part, as in "lat_min (min)".
	if bracket := strings.IndexAny(name, "(["); bracket > 0 {
		if h := angleHeadingOf(name[:bracket]); h.part != wholeAngle {
			return h
		}
	}
	plainOf := func(parts []string) string { return axisSpellings.Replace(strings.Join(parts, "")) }
	all := format.Words(partMarks.Replace(name))
	plain := plainOf(all)
	// Exporters number a heading that repeats, as in min.1.
	if part := partsByWord[strings.TrimRight(plain, "0123456789")]; part != wholeAngle {
		return angleHeading{"", part}
	}
	if match := angleName.FindStringSubmatch(plain); match != nil && partsByWord[match[2]] != wholeAngle {
		return angleHeading{match[1], partsByWord[match[2]]}
	}
	switch last := len(all) - 1; {
	case last < 1:
	case partsByWord[all[last]] != wholeAngle:
		return angleHeading{plainOf(all[:last]), partsByWord[all[last]]}
	case partsByWord[all[0]] != wholeAngle:
		return angleHeading{plainOf(all[1:]), partsByWord[all[0]]}
	}
	return angleHeading{plain, wholeAngle}
}

func angleHeadingsOf(headings []table.Heading) []angleHeading {
	return lists.Map(headings, func(h table.Heading) angleHeading { return angleHeadingOf(h.Name) })
}

// findSplitAxes returns the columns of degrees, where the minutes have columns of their own and no column has
// the whole angle, or -1.
func findSplitAxes(headings []table.Heading) (x, y int) {
	angles := angleHeadingsOf(headings)
	find := func(ending string) int {
		i := slices.IndexFunc(angles, func(h angleHeading) bool {
			return h.part == degreesPart && strings.HasSuffix(h.stem, ending)
		})
		if i < 0 || angleColumnsOf(angles, i).minutes < 0 || slices.Contains(angles, angleHeading{ending, wholeAngle}) {
			return -1
		}
		return i
	}
	return find("lon"), find("lat")
}

// findAngle returns the only column such as GPSLatitude, as against GPSLatitudeRef, or -1.
func findAngle(headings []table.Heading, names []string) int {
	return findOnly(headings, func(h table.Heading) bool {
		return hasAny(fineWords(h.Name), names) && angleHeadingOf(h.Name).part <= degreesPart
	})
}

// angleColumns are those that go with a column of degrees, or -1.
type angleColumns struct{ minutes, seconds, hemisphere int }

// angleColumnsOf finds them by their stem, or by their place after the degrees if they have none.
func angleColumnsOf(angles []angleHeading, column int) angleColumns {
	own := angles[column]
	named := func(part anglePart) int { return slices.Index(angles, angleHeading{own.stem, part}) }
	after := func(previous int, part anglePart) int {
		if previous >= 0 && previous+1 < len(angles) && angles[previous+1] == (angleHeading{"", part}) {
			return previous + 1
		}
		if own.stem == "" {
			return -1
		}
		return named(part)
	}
	parts := angleColumns{-1, -1, after(-1, hemispherePart)}
	// Beside lat_deg, lat is the whole angle once more.
	hasWholeAngle := own.part != degreesPart && named(degreesPart) >= 0
	if own.part <= degreesPart && !hasWholeAngle && named(boundPart) < 0 {
		parts.minutes = after(column, minutesPart)
	}
	if parts.minutes >= 0 {
		parts.seconds = after(parts.minutes, secondsPart)
	}
	return parts
}

// angleLayout is where the rest of a table's two angles is.
type angleLayout struct {
	x, y angleColumns
	// shared is a column that gives the hemisphere of either axis or of both, or -1.
	shared int
}

// findAngleLayout returns nil unless the columns are, or may be, degrees.
func findAngleLayout(headings []table.Heading, set columnSet) *angleLayout {
	angles := angleHeadingsOf(headings)
	isSplit := func(column int) bool {
		return angles[column].part == degreesPart && angleColumnsOf(angles, column).minutes >= 0
	}
	if set.crs.Kind != coordsys.Degrees && (!isSplit(set.x) || !isSplit(set.y)) {
		return nil
	}
	l := &angleLayout{x: angleColumnsOf(angles, set.x), y: angleColumnsOf(angles, set.y)}
	if (l.x.minutes < 0) != (l.y.minutes < 0) { // those of a time, perhaps
		l.x.minutes, l.x.seconds = -1, -1
		l.y.minutes, l.y.seconds = -1, -1
	}
	if l.x.hemisphere < 0 {
		l.x.hemisphere = table.FindHeading(headings, strings.Fields("ew we eorw eastwest ewindicator hemisphereew"))
	}
	if l.y.hemisphere < 0 {
		l.y.hemisphere = table.FindHeading(headings, strings.Fields("ns nors northsouth nsindicator hemispherens"))
	}
	l.shared = table.FindHeading(headings, []string{"hemisphere", "hemispheres", "hemi", "hem"})
	return l
}

// unnamedAngles is for a table with no header, in which only letters beside the numbers indicate degrees.
var unnamedAngles = &angleLayout{angleColumns{-1, -1, -1}, angleColumns{-1, -1, -1}, -1}

func (l *angleLayout) has(column int) bool {
	return l != nil && slices.Contains([]int{l.x.minutes, l.x.seconds, l.x.hemisphere,
		l.y.minutes, l.y.seconds, l.y.hemisphere, l.shared}, column)
}
