package mapfile

import (
	"cmp"
	"regexp"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/table"
)

// The cells of a row that hold parts of one angle are joined before it is parsed.

// lettersBeside returns the columns of a row's two hemispheres, if each follows its angle or each leads it, or -1.
func (set columnSet) lettersBeside(cells []string) (x, y int) {
	l := set.angles
	after := [2]int{max(set.x, l.x.minutes, l.x.seconds) + 1, max(set.y, l.y.minutes, l.y.seconds) + 1}
	for _, at := range [][2]int{after, {set.x - 1, set.y - 1}} {
		first := axisOfLetter(letterOf(table.CellAt(cells, at[0])))
		second := axisOfLetter(letterOf(table.CellAt(cells, at[1])))
		if first != noAxis && second != noAxis && first != second {
			return at[0], at[1]
		}
	}
	return -1, -1
}

var lettersByWord = table.BySpelling(map[string]string{
	"N": "n north northern", "S": "s south southern", "E": "e east eastern", "W": "w west western",
})

// letterOf returns a cell back unless it names a hemisphere.
func letterOf(cell string) string {
	if cell == "" || cell[len(cell)-1] <= '9' { // most are numbers
		return cell
	}
	return cmp.Or(lettersByWord[strings.ToLower(cell)], cell)
}

var quadrant = regexp.MustCompile(`^(n|s|north|south)(e|w|east|west)$`)

// sharedLetters reads the likes of S, SW and south-west.
func sharedLetters(cell string) (x, y string) {
	if match := quadrant.FindStringSubmatch(format.PlainName(cell)); match != nil {
		return letterOf(match[2]), letterOf(match[1])
	}
	if letter := letterOf(cell); axisOfLetter(letter) == xAxis {
		return letter, ""
	}
	return "", letterOf(cell)
}

const (
	ignoredMinutes = "ignored the minutes and seconds of <position>, as the degrees have a fraction"
	noMinutes      = "took the empty minutes or seconds of <position> as 0"
	noLetter       = "took the empty hemisphere of <position> as north or east"
)

// joinedAngles returns a row's x and y as one cell would hold each, and any warning that this calls for.
func (set columnSet) joinedAngles(cells []string) (x, y string, warning reading.WarningKind) {
	const digits = "0123456789"
	x, y = table.CellAt(cells, set.x), table.CellAt(cells, set.y)
	l := set.angles
	if l == nil || !strings.ContainsAny(x, digits) || !strings.ContainsAny(y, digits) {
		return x, y, ""
	}
	x, xWarning := l.x.withMinutes(x, cells)
	y, yWarning := l.y.withMinutes(y, cells)
	xLetter, yLetter := set.lettersOf(cells)
	x, y = withLetter(x, xLetter), withLetter(y, yLetter)
	lacksSide := func(angle string, column int) bool {
		return column >= 0 && table.IsMissing(table.CellAt(cells, column)) && !strings.ContainsAny(angle, "-NSEW")
	}
	if lacksSide(x, l.x.hemisphere) || lacksSide(y, l.y.hemisphere) || lacksSide(x+y, l.shared) {
		warning = noLetter
	}
	return x, y, cmp.Or(xWarning, yWarning, warning)
}

func (parts angleColumns) withMinutes(degrees string, cells []string) (angle string, warning reading.WarningKind) {
	if parts.minutes < 0 {
		return degrees, ""
	}
	minutes, seconds := table.CellAt(cells, parts.minutes), table.CellAt(cells, parts.seconds)
	lacksSeconds := parts.seconds >= 0 && table.IsMissing(seconds) && !table.HasFraction(minutes)
	if !table.HasFraction(degrees) && (table.IsMissing(minutes) || lacksSeconds) {
		warning = noMinutes
	}
	minutes, seconds = table.PlainAnglePart(minutes), table.PlainAnglePart(seconds)
	switch {
	case minutes == "0" && seconds == "0":
		return degrees, warning
	case table.HasFraction(table.PlainAnglePart(degrees)):
		return degrees, ignoredMinutes
	case seconds == "0":
		return table.PlainAnglePart(degrees) + "°" + minutes + "'", warning
	}
	return table.PlainAnglePart(degrees) + "°" + minutes + "'" + seconds + `"`, warning
}

func (set columnSet) lettersOf(cells []string) (x, y string) {
	if xAt, yAt := set.lettersBeside(cells); xAt >= 0 {
		return letterOf(cells[xAt]), letterOf(cells[yAt])
	}
	l := set.angles
	if shared := table.CellAt(cells, l.shared); shared != "" {
		x, y = sharedLetters(shared)
	}
	x = cmp.Or(letterOf(table.CellAt(cells, l.x.hemisphere)), x)
	y = cmp.Or(letterOf(table.CellAt(cells, l.y.hemisphere)), y)
	return x, y
}

// withLetter also appends what is no hemisphere, for the angle to be refused.
func withLetter(angle, letter string) string {
	switch {
	case table.IsMissing(letter) && letter != "-", axisOfLetter(letter) != noAxis && strings.Contains(angle, letter):
		return angle
	case letter == "-" || letter == "-1":
		return "-" + angle
	case letter == "+" || letter == "1", len(letter) > 1 && table.IsNumber(letter): // ns may be nanoseconds
		return angle
	case axisOfLetter(letter) == noAxis:
		letter = "(" + letter + ")"
	}
	if !strings.Contains(angle, "°") && table.IsNumber(angle) {
		angle += "°"
	}
	return angle + " " + letter
}
