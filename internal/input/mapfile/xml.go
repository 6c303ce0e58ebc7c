package mapfile

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/rawfile"
	"thetanet/internal/input/xmlwalk"
)

func hasXMLRoot(names ...string) func([]byte) bool {
	return func(text []byte) bool { return slices.Contains(names, xmlwalk.Root(text)) }
}

// refuseXML says what to do with XML that no reader takes.
func refuseXML(text []byte, _ *collector) error {
	switch root := xmlwalk.Root(text); strings.ToLower(root) {
	case "":
		if err := xmlwalk.Walk(bytes.NewReader(text), xmlwalk.Visitor{}); err != nil {
			return err
		}
		return errors.New("the XML has no elements; export the file again")
	case "html":
		return errors.New("the file is a web page, perhaps an error page saved in place of the data; fetch it again")
	case "net":
		return errors.New("the file is a SUMO road network; give the .poly.xml that polyconvert makes")
	case "svg":
		return rawfile.Foreign("an SVG drawing", rawfile.ViaDXFAdvice)
	default:
		return fmt.Errorf("XML with the root <%s> is not KML, nor OpenStreetMap's, SUMO's or Cooja's; %s",
			format.Shorten(root), rawfile.ConvertAdvice)
	}
}

func parseXMLPoint(x, y string) (Point, error) {
	var p Point
	var errX, errY error
	p.X, errX = strconv.ParseFloat(x, 64)
	p.Y, errY = strconv.ParseFloat(y, 64)
	if errX != nil || errY != nil {
		return p, fmt.Errorf("(%q, %q) is not a pair of numbers; mend or remove it", format.Shorten(x), format.Shorten(y))
	}
	return p, checkPoint(p)
}

// parseTuple reads "x,y" or "x,y,z".
func parseTuple(position string) (point Point, height float64, err error) {
	x, rest, _ := strings.Cut(position, ",")
	y, z, _ := strings.Cut(rest, ",")
	point, err = parseXMLPoint(x, y)
	if err != nil || strings.Contains(z, ",") {
		return point, 0, fmt.Errorf("%q is not a position x,y; mend or remove it", format.Shorten(position))
	}
	return point, xmlHeight(z), nil
}

func xmlHeight(text string) float64 {
	if text == "" {
		return noHeight // without the cost of an error
	}
	z, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return noHeight
	}
	return z
}
