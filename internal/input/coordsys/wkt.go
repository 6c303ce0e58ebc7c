package coordsys

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/geometry/projection"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/table"
	"thetanet/internal/input/textenc"
)

// wktNode is a term of the WKT that describes a coordinate system, such as UNIT["Meter",1.0].
type wktNode struct {
	keyword  string
	values   []string
	children []*wktNode
}

var (
	definitionStart = regexp.MustCompile(`^\s*([A-Za-z_]+\s*[\[(]\s*"|BOUNDCRS\s*[\[(])`)
	definitionToken = regexp.MustCompile(`"(?:[^"]|"")*"|\w+\s*[\[(]|[\])]|[^\s,\[\]()"]+`)
)

// parseDefinition returns nil for text that is not such WKT.
func parseDefinition(text string) *wktNode {
	const longest = 1 << 16
	if len(text) > longest || !definitionStart.MatchString(text) {
		return nil
	}
	open := []*wktNode{{}}
	for _, token := range definitionToken.FindAllString(text, -1) {
		top := open[len(open)-1]
		switch token[len(token)-1] {
		case '[', '(':
			child := &wktNode{keyword: strings.ToUpper(strings.TrimRight(token, "[( \t\r\n"))}
			top.children = append(top.children, child)
			open = append(open, child)
		case ']', ')':
			open = open[:len(open)-1]
			if len(open) <= 1 {
				return top
			}
		default:
			top.values = append(top.values, strings.Trim(token, `"`))
		}
		if len(open) > reading.MaxNesting {
			return nil
		}
	}
	return nil
}

// child returns the first with one of the keywords, or else an empty term.
func (n *wktNode) child(keywords ...string) *wktNode {
	for _, child := range n.children {
		if slices.Contains(keywords, child.keyword) {
			return child
		}
	}
	return &wktNode{}
}

func (n *wktNode) value(i int) string { return table.CellAt(n.values, i) }

func (n *wktNode) number(i int) float64 {
	number, _ := table.ParseNumber(n.value(i), '.')
	return number
}

// unit returns metres or radians. The newer WKT may put it inside each axis.
func (n *wktNode) unit() float64 {
	keywords := []string{"UNIT", "LENGTHUNIT", "ANGLEUNIT"}
	return max(n.child(keywords...).number(1), n.child("AXIS").child(keywords...).number(1))
}

// horizontal takes off what wraps a system: a datum shift, or a vertical part.
func (n *wktNode) horizontal() *wktNode {
	switch n.keyword {
	case "BOUNDCRS", "SOURCECRS", "COMPD_CS", "COMPOUNDCRS":
		wrappers := []string{"SOURCECRS", "BOUNDCRS", "COMPOUNDCRS"}
		return n.child(slices.Concat(projectedKeywords, geographicKeywords, localKeywords, wrappers)...).horizontal()
	}
	return n
}

var verticalStart = regexp.MustCompile(`\bVERT(CS|_CS|CRS|ICALCRS)\s*[\[(]\s*"`)

// heightUnitOf searches the text, as Esri writes the vertical system after the horizontal one, in no common term.
func heightUnitOf(text string) float64 {
	if at := verticalStart.FindStringIndex(text); at != nil {
		if vertical := parseDefinition(text[at[0]:]); vertical != nil {
			return vertical.unit()
		}
	}
	return 0
}

var (
	projectedKeywords  = []string{"PROJCS", "PROJCRS", "PROJECTEDCRS"}
	geographicKeywords = []string{"GEOGCS", "GEOGCRS", "GEODCRS", "GEOGRAPHICCRS", "GEODETICCRS"}
	localKeywords      = []string{"LOCAL_CS", "ENGCRS"}

	// trueProjections keep lengths nearly true over the region that they are made for.
	trueProjections = regexp.MustCompile(`transversemercator|gauss|lambertcon|lambertazimuthal|albers|` +
		`^(double|oblique|polar)?stereographic|obliquemercator|rectifiedskew|krovak|cassini|azimuthalequidistant|` +
		`equidistantconic|polyconic|newzealandmapgrid|igac|colombiaurban|^local`)
	webMercatorName = regexp.MustCompile(`webmercator|pseudomercator|mercatorauxiliarysphere|googlemercator`)
	utmName         = regexp.MustCompile(`^(wgs(?:19)?84|etrs(?:19)?89)utmzone(\d\d?)([ns])$`)
)

// OfPRJ reads a shapefile's .prj, which is nil if there is none.
func OfPRJ(data []byte) (CRS, error) {
	text, err := textenc.Decode(data, "")
	if err != nil {
		text, err = textenc.Decode(data, "windows-1252")
	}
	name := strings.TrimSpace(string(text))
	switch {
	case err != nil:
		return CRS{}, fmt.Errorf("its .prj: %w", err)
	case name == "":
		return CRS{MayBeDegrees: true, Caveat: "no .prj names its coordinate system"}, nil
	case !definitionStart.MatchString(name) && !isPROJString(name) && strings.ContainsAny(name, " \n"):
		return CRS{Kind: Unsupported, Name: format.Shorten(name)}, nil
	}
	return Named(name), nil
}

func ofWKT(text string) CRS {
	root := parseDefinition(text)
	if root == nil {
		return CRS{Kind: Unsupported, Name: format.Shorten(text)}
	}
	crs := ofHorizontal(root.horizontal(), text)
	crs.text, crs.HeightUnit = text, heightUnitOf(text)
	return crs
}

// ofHorizontal uses the projection and the unit, since Esri's WKT has no code.
func ofHorizontal(system *wktNode, text string) CRS {
	crs := CRS{Kind: Unsupported, Name: format.Shorten(system.value(0)), Definition: strings.TrimSpace(text)}
	method := format.PlainName(methodOf(system))
	isProjected := slices.Contains(projectedKeywords, system.keyword)
	keepsLengths := slices.Contains(localKeywords, system.keyword) || isProjected && trueProjections.MatchString(method)
	unit := system.unit()
	switch {
	case slices.Contains(geographicKeywords, system.keyword):
		if isDegree(unit) {
			return CRS{Kind: Degrees} // with no name, as an export in degrees is on WGS 84 and needs none
		}
	case isProjected && webMercatorName.MatchString(format.PlainName(crs.Name)+" "+method):
		return Named("EPSG:3857")
	case unit > 0 && keepsLengths:
		crs.Kind, crs.Metres = Planar, unit
		// Programs round the survey foot differently.
		if math.Abs(unit-table.USSurveyFoot) < 1e-9 {
			crs.Metres = table.USSurveyFoot
		}
	}
	if code := codeOf(system); code != 0 {
		if known := Named(projection.CodeName(code)); known.Kind == Planar && known.Metres == crs.Metres {
			known.Caveat = ""
			return known
		}
	}
	return crs
}

// codeOf returns the code that a system states, or that of a UTM zone by its name, or 0.
func codeOf(system *wktNode) int {
	if id := system.child("AUTHORITY", "ID"); slices.Contains([]string{"epsg", "esri"}, format.PlainName(id.value(0))) {
		code, _ := strconv.Atoi(id.value(1))
		return code
	}
	match := utmName.FindStringSubmatch(format.PlainName(system.value(0)))
	if match == nil {
		return 0
	}
	zone, _ := strconv.Atoi(match[2]) // the pattern has made sure of the digits
	switch {
	case zone < 1 || zone > 60:
		return 0
	case match[1][0] == 'w' && match[3] == "s":
		return 32700 + zone
	case match[1][0] == 'w':
		return 32600 + zone
	case zone >= 28 && zone <= 38 && match[3] == "n":
		return 25800 + zone
	}
	return 0
}
