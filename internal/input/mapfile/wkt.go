package mapfile

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/textenc"
)

var wktStart = regexp.MustCompile(`(?i)^(\s*#.*\n)*[\s"]*(SRID=\d+\s*;\s*)?` +
	`((MULTI)?(POINT|LINESTRING|POLYGON|CURVE|SURFACE)|LINEARRING|GEOMETRYCOLLECTION|` +
	`CURVEPOLYGON|CIRCULARSTRING|COMPOUNDCURVE)\s*(Z|M|ZM)?\s*(\(|EMPTY)`)

func isWKT(text []byte) bool { return wktStart.Match(textenc.Head(bytes.TrimSpace(text))) }

// wktReader takes what databases and GIS programs write beyond the standard:
// several geometries in a file, an SRID, and a z that the type does not announce.
type wktReader struct {
	text     []byte
	at       int
	c        *collector
	measured bool // the third number is a measure, not a height
}

func readWKT(text []byte, c *collector) error {
	r := &wktReader{text: text, c: c}
	for count := 1; r.nextGeometry(); count++ {
		c.held = 0
		g, err := r.geometry(0)
		if err == nil && c.Accepts(nil) {
			err = c.addGeometry(g, feature{name: "geometry " + strconv.Itoa(count)})
		}
		if err != nil {
			return fmt.Errorf("line %d: %w", textenc.LineAt(text, r.at), err)
		}
	}
	return nil
}

// nextGeometry skips comments and the punctuation between geometries.
func (r *wktReader) nextGeometry() bool {
	for {
		switch r.peek() {
		case ',', ';', '"':
			r.at++
		case '#':
			comment, _, _ := bytes.Cut(r.text[r.at:], []byte("\n"))
			r.at += len(comment)
		default:
			return r.at < len(r.text)
		}
	}
}

// peek skips white space, and returns 0 at the end.
func (r *wktReader) peek() byte {
	for ; r.at < len(r.text); r.at++ {
		if b := r.text[r.at]; b != ' ' && b != '\t' && b != '\n' {
			return b
		}
	}
	return 0
}

// peekWord returns the keyword or number that comes next.
func (r *wktReader) peekWord() []byte {
	r.peek()
	end := r.at
	for end < len(r.text) && strings.IndexByte(" \t\n(),;\"", r.text[end]) < 0 {
		end++
	}
	return r.text[r.at:end]
}

func (r *wktReader) take(word string) bool {
	found := strings.EqualFold(string(r.peekWord()), word)
	if found {
		r.at += len(word)
	}
	return found
}

func (r *wktReader) expected(what string) error {
	r.peek()
	if r.at == len(r.text) {
		return fmt.Errorf("the WKT is cut off before %s; export the file again", what)
	}
	found, _, _ := bytes.Cut(textenc.Head(r.text[r.at:]), []byte("\n"))
	return fmt.Errorf("expected %s, found %q; fix the WKT", what, format.Shorten(string(found)))
}

func (r *wktReader) geometry(depth int) (g geometry, err error) {
	word := r.peekWord()
	g.kind = strings.ToLower(string(word))
	if code, found := strings.CutPrefix(g.kind, "srid="); found && depth == 0 {
		r.at += len(word)
		if code != "0" {
			err = r.c.declare("EPSG:" + code)
		}
		r.nextGeometry()
		if err != nil {
			return g, err
		}
		return r.geometry(depth + 1)
	}
	glued := g.kind
	g.kind = strings.TrimRight(glued, "zm")
	if _, known := geometryDepths[g.kind]; !known && g.kind != "geometrycollection" {
		return g, r.expected("a point, a line string, a polygon or a collection of them (curves must be made straight)")
	}
	r.at += len(word)
	r.measured = r.take("M") || glued == g.kind+"m"
	_ = r.take("Z") || r.take("ZM")
	if g.kind != "geometrycollection" {
		g.coordinates, err = r.coordinates(depth)
		if g.kind == "multipoint" { // its points may each have brackets
			for _, list := range g.coordinates.lists {
				g.coordinates.points = append(g.coordinates.points, list.points...)
			}
			if (coordinates{lists: g.coordinates.lists}).hasDepth(1) {
				g.coordinates.lists = nil
			}
		}
		return g, err
	}
	err = r.list(depth, func() error {
		member, err := r.geometry(depth + 1)
		g.members = append(g.members, member)
		return cmp.Or(err, r.c.reserve(geometryWeight))
	})
	return g, err
}

// list reads EMPTY, or items between brackets.
func (r *wktReader) list(depth int, item func() error) error {
	switch {
	case depth >= reading.MaxNesting:
		return reading.ErrNesting
	case r.take("EMPTY"):
		return nil
	case r.peek() != '(':
		return r.expected(`"("`)
	}
	for more := true; more; more = r.peek() == ',' {
		r.at++
		if err := cmp.Or(item(), r.c.reserve(1)); err != nil {
			return err
		}
	}
	if r.peek() != ')' {
		return r.expected(`"," or ")"`)
	}
	r.at++
	return nil
}

func (r *wktReader) coordinates(depth int) (n coordinates, err error) {
	err = r.list(depth, func() error {
		if next := r.peek(); next == '(' || next == 'E' || next == 'e' {
			inner, err := r.coordinates(depth + 1)
			n.lists = append(n.lists, inner)
			return cmp.Or(err, r.c.reserve(listWeight))
		}
		point, err := r.position()
		n.points = append(n.points, point)
		return cmp.Or(err, checkPoint(point))
	})
	return n, err
}

func (r *wktReader) position() (Point, error) {
	values := [4]float64{2: noHeight}
	for i := range values {
		word := r.peekWord()
		if len(word) == 0 && i >= 2 {
			break
		}
		value, err := strconv.ParseFloat(string(word), 64)
		if err != nil {
			return Point{}, r.expected("a number")
		}
		values[i] = value
		r.at += len(word)
	}
	at := Point{X: values[0], Y: values[1]}
	if r.measured {
		values[2] = noHeight
	}
	r.c.noteHeight(at, values[2])
	return at, nil
}
