package mapfile

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
)

func isXML(text []byte) bool { return bytes.HasPrefix(bytes.TrimSpace(text), []byte("<")) }

func newXMLDecoder(text io.Reader) *xml.Decoder {
	decoder := xml.NewDecoder(text)
	// The text is UTF-8 by now, whatever it declares.
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	decoder.Entity = xml.HTMLEntity
	return decoder
}

// xmlRoot gives the name of the first element, or "".
func xmlRoot(text []byte) string {
	if !isXML(text) {
		return ""
	}
	for decoder := newXMLDecoder(bytes.NewReader(text)); ; {
		token, err := decoder.RawToken()
		if err != nil {
			return ""
		}
		if start, ok := token.(xml.StartElement); ok {
			return start.Name.Local
		}
	}
}

func hasXMLRoot(names ...string) func([]byte) bool {
	return func(text []byte) bool { return slices.Contains(names, xmlRoot(text)) }
}

// refuseXML says what to do with XML that no reader takes.
func refuseXML(text []byte, _ *collector) error {
	switch root := xmlRoot(text); strings.ToLower(root) {
	case "":
		if err := walkXML(text, xmlVisitor{}); err != nil {
			return err
		}
		return errors.New("the XML has no elements; export the file again")
	case "html":
		return errors.New("the file is a web page, perhaps an error page saved in place of the data; fetch it again")
	case "net":
		return errors.New("the file is a SUMO road network; give the .poly.xml that polyconvert makes")
	case "svg":
		return errForeign("an SVG drawing", viaDXFAdvice)
	default:
		return fmt.Errorf("XML with the root <%s> is not KML, nor OpenStreetMap's, SUMO's or Cooja's; %s",
			format.Shorten(root), convertAdvice)
	}
}

// xmlVisitor is told of each element. path names it and its ancestors, root
// first; content is the text since the last tag. Any function may be nil.
type xmlVisitor struct {
	open  func(path []string, attributes xmlAttributes) error
	close func(path []string, content []byte) error
	text  func(path []string, untrimmed []byte)
}

// walkXML adds the line to any error. The decoder expands no entities of the file's own.
func walkXML(text []byte, visitor xmlVisitor) error {
	return walkXMLStream(bytes.NewReader(text), visitor)
}

func walkXMLStream(text io.Reader, visitor xmlVisitor) error {
	decoder := newXMLDecoder(text)
	var path []string
	var content []byte
	for {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			if path, content = append(path, token.Name.Local), content[:0]; len(path) > MaxNesting {
				err = errNesting
			} else if visitor.open != nil {
				err = visitor.open(path, token.Attr)
			}
		case xml.CharData:
			content = append(content, token...)
			if visitor.text != nil {
				visitor.text(path, token)
			}
		case xml.EndElement:
			if visitor.close != nil {
				err = visitor.close(path, bytes.TrimSpace(content))
			}
			path, content = path[:len(path)-1], content[:0]
		}
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			line, _ := decoder.InputPos()
			return fmt.Errorf("line %d: %w", line, explainXML(err))
		}
	}
}

func explainXML(err error) error {
	syntax, ok := errors.AsType[*xml.SyntaxError](err)
	switch {
	case !ok:
		return err
	case strings.Contains(syntax.Msg, "unexpected EOF"):
		return errors.New("the XML is cut off; fetch or export the file again")
	}
	return fmt.Errorf("not valid XML (%s); mend it or export the file again", format.Shorten(syntax.Msg))
}

// isAt reports whether a path ends with the given names.
func isAt(path []string, names ...string) bool {
	return len(path) >= len(names) && slices.Equal(path[len(path)-len(names):], names)
}

type xmlAttributes []xml.Attr

func (a xmlAttributes) get(name string) string {
	for _, attribute := range a {
		if attribute.Name.Local == name {
			return strings.TrimSpace(attribute.Value)
		}
	}
	return ""
}

func (a xmlAttributes) point(x, y string) (Point, error) { return parseXMLPoint(a.get(x), a.get(y)) }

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
