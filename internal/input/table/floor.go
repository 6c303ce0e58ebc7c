package table

import (
	"regexp"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
)

// floorsByName leaves out UG, which is a basement in German and the upper ground floor in English.
var floorsByName = BySpelling(map[float64]string{
	0:  "g gf ground groundfloor groundlevel eg erdgeschoss rdc rezdechaussée rezdechaussee pb plantabaja beganegrond",
	-1: "basement cellar lg lgf lowerground lowergroundfloor kg keller untergeschoss soussol sótano kelder",
})

var (
	floorMarks    = strings.NewReplacer("−", "-", "–", "-", "—", "-", "\u00a0", " ")
	numberedFloor = regexp.MustCompile(`^(?:floor|level|lvl|storey|[eé]tage|piso|planta|og|fl|[lfr])?[ .]*` +
		`([+-]?\d+)\.? *(?:og|obergeschoss|stock|etage)?$`)
	ordinalFloor = regexp.MustCompile(`^(\d+) *(?:st|nd|rd|th|er|e|[eè]me|/?f|[º°ª])(?: +(?:floor|fl|[eé]tage))?\.?$`)
	basement     = regexp.MustCompile(`^(?:(?:b|basement|ug|ss)[ -]*(\d+)f?|(\d+)\.? *(?:ug|untergeschoss))$`)
	// commaEitherWay matches 3,5 and 2,0, which may be one level or two.
	commaEitherWay = regexp.MustCompile(`^-?\d+,(0+|50*)$`)
	levelList      = regexp.MustCompile(`[;,&|]| and `)
	levelRange     = regexp.MustCompile(`-|\.\.| to | bis `)
)

// ParseFloor reads one floor, such as -1, 1.0, 0,5, G, B2, 2nd or 1.OG. The ground floor is 0.
func ParseFloor(cell string) (floor float64, ok bool) {
	text := floorMarks.Replace(plainText(cell))
	if IsPlainNumber(text, '.') || IsPlainNumber(text, ',') {
		if number, isNumber := Decimal(text); isNumber {
			return number, true
		}
	}
	sign := 1.0
	parts := numberedFloor.FindStringSubmatch(text)
	if parts == nil {
		parts = ordinalFloor.FindStringSubmatch(text)
	}
	if parts == nil {
		sign, parts = -1, basement.FindStringSubmatch(text)
	}
	if parts == nil {
		floor, ok = floorsByName[format.PlainName(text)]
		return floor, ok && strings.Trim(text, "-+?") == text
	}
	floor, err := strconv.ParseFloat(strings.Join(parts[1:], ""), 64)
	return sign * floor, err == nil
}

// IsOrdinalFloor reports a floor such as 2nd or 2F, which some countries count from 1 at the ground.
func IsOrdinalFloor(cell string) bool {
	return ordinalFloor.MatchString(plainText(cell))
}

// ParseLevels reads a list of floors and ranges, such as "-2--1;3", as the lowest and highest floor of each item.
func ParseLevels(cell string) (spans [][2]float64, ok bool) {
	text := floorMarks.Replace(strings.Trim(plainText(cell), "[]"))
	if commaEitherWay.MatchString(text) && text != "-1,0" && text != "0,0" {
		return nil, false
	}
	for _, item := range levelList.Split(text, -1) {
		if strings.TrimSpace(item) == "" {
			continue
		}
		span, ok := parseSpan(strings.TrimSpace(item))
		if !ok {
			return nil, false
		}
		spans = append(spans, span)
	}
	return spans, spans != nil
}

func parseSpan(text string) (span [2]float64, ok bool) {
	if floor, isOne := ParseFloor(text); isOne {
		return [2]float64{floor, floor}, true
	}
	const mostMarks = 3 // as in -2--1
	for _, mark := range levelRange.FindAllStringIndex(text, mostMarks) {
		from, hasFrom := ParseFloor(text[:mark[0]])
		to, hasTo := ParseFloor(text[mark[1]:])
		if hasFrom && hasTo {
			return [2]float64{min(from, to), max(from, to)}, true
		}
	}
	return span, false
}
