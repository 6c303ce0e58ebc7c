package mapfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"thetanet/internal/base/format"
)

var (
	otherPoly    = oddity{"polygon", "skipped %s of a type other than building (obstacles.filter chooses others)"}
	unplacedPOI  = oddity{"point", "skipped %s placed on a lane, with no position"}
	openBuilding = oddity{"building", "closed %s with an open shape and no fill, as Veins does " +
		`(write fill="1" to confirm, or fill="0" for a line)`}
)

// sumoReader reads the polygons of SUMO and Veins, or their points of interest as sensors.
type sumoReader struct {
	c          *collector
	attributes xmlAttributes // of the element being read
	properties properties
	firstParam int    // among the properties
	others     Survey // the types that were passed over
	location   CRS    // of the positions in metres, if the file places them on the earth
	doubt      string // of a location that was not understood
}

func readSUMO(text []byte, c *collector) error {
	r := &sumoReader{c: c}
	tag, add := "poly", r.addPoly
	if c.Role == Nodes {
		tag, add = "poi", r.addPOI
	}
	err := walkXML(text, xmlVisitor{
		open: func(path []string, attributes xmlAttributes) error {
			switch {
			case len(path) == 2 && path[1] == "location":
				return r.locate(attributes)
			case isAt(path, tag):
				r.start(attributes)
			case isAt(path, tag, "param") && len(r.properties) >= MaxProperties:
				return errProperties
			case isAt(path, tag, "param"):
				r.properties = append(r.properties, property{attributes.get("key"), attributes.get("value")})
			}
			return nil
		},
		close: func(path []string, _ []byte) error {
			if !isAt(path, tag) {
				return nil
			}
			name := tag + " " + format.Shorten(r.attributes.get("id"))
			if err := add(name); err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
			return nil
		},
	})
	if c.file.CRS.Kind == Planar {
		c.file.CRS = cmp.Or(r.location, CRS{Kind: Planar, Doubt: r.doubt})
	}
	if len(r.others) > 0 {
		c.whyEmpty = `its types are ` + listed(r.others.Values("type")) + `; choose among them, or take all with obstacles.filter: {id: "*"}`
	}
	return err
}

// locate takes the grid from which the network was cut. SUMO adds netOffset to the projected positions,
// and writes "!" where there was no projection.
func (r *sumoReader) locate(attributes xmlAttributes) error {
	parameter := attributes.get("projParameter")
	terms := parsePROJString(parameter)
	if crs := crsOfPROJString(terms.String()); crs.Kind != Planar || crs.Metres != 1 {
		if parameter != "" && parameter != "!" {
			r.doubt = fmt.Sprintf("the projection of its location, %q, is not a known one of true metres", format.Shorten(parameter))
		}
		return nil
	}
	x, rest, _ := strings.Cut(cmp.Or(attributes.get("netOffset"), "0,0"), ",")
	y, _, _ := strings.Cut(rest, ",")
	offset, err := parseXMLPoint(strings.TrimSpace(x), strings.TrimSpace(y))
	if err != nil {
		return fmt.Errorf("the location's netOffset: %w", err)
	}
	terms.moveBy(offset)
	r.location = crsOfPROJString(terms.String())
	r.location.Name = "the grid of a SUMO network"
	return nil
}

// start gives "building.yes" the type "building" too, so that a filter may name either.
func (r *sumoReader) start(attributes xmlAttributes) {
	r.attributes, r.properties = attributes, r.properties[:0]
	for _, attribute := range attributes {
		if name := attribute.Name.Local; name != "shape" {
			r.properties = append(r.properties, property{name, attribute.Value})
		}
	}
	if family, _, found := strings.Cut(attributes.get("type"), "."); found {
		r.properties = append(r.properties, property{"type", family})
	}
	r.firstParam = len(r.properties)
}

func (r *sumoReader) setDegrees(degrees bool) error {
	kind := Planar
	if degrees {
		kind = Degrees
	}
	if known := r.c.file.CRS.Kind; known != Unstated && known != kind {
		return errors.New("the file mixes degrees and metres; convert it with polyconvert")
	}
	r.c.file.CRS.Kind = kind
	return nil
}

func isTrue(text string) bool {
	return slices.Contains([]string{"1", "true", "yes", "on", "x"}, strings.ToLower(text))
}

func (r *sumoReader) addPoly(name string) error {
	kind := r.attributes.get("type")
	family, subtype, _ := strings.Cut(strings.ToLower(kind), ".")
	if len(r.c.Filter) == 0 && (family != "building" || subtype == "no") {
		r.others.add(properties{{"type", kind}}, nil)
		r.c.note(otherPoly, name)
		return nil
	}
	if !r.c.accepts(r.properties) {
		return nil
	}
	// The parameters are OpenStreetMap's tags; the attribute layer is only an order of drawing.
	tags := append(properties{{family, subtype}}, r.properties[r.firstParam:]...)
	if !r.c.standsOnGround(name, tags) {
		return nil
	}
	if err := r.setDegrees(isTrue(r.attributes.get("geo"))); err != nil {
		return err
	}
	shape, err := r.shape()
	if err != nil {
		return err
	}
	closed := len(shape) > 1 && shape[0] == shape[len(shape)-1]
	// SUMO closes only what it fills. Veins closes every building, and its files often leave fill out.
	fill := r.attributes.get("fill")
	if !closed && !isTrue(fill) {
		if family != "building" || fill != "" {
			return r.c.addLine(name, shape, r.properties)
		}
		r.c.note(openBuilding, name)
	}
	if !closed && len(shape) > 0 { // the format does not ask for the first point twice
		shape = append(shape, shape[0])
	}
	return r.c.addPolygon(name, [][]Point{shape}, r.properties)
}

func (r *sumoReader) shape() (shape []Point, err error) {
	for position := range strings.FieldsSeq(r.attributes.get("shape")) {
		point, z, err := parseTuple(position)
		if err != nil {
			return nil, err
		}
		if len(shape) >= r.c.limits.corners {
			return nil, errTooMany(r.c.limits.corners, "corners")
		}
		r.c.noteHeight(point, z)
		shape = append(shape, point)
	}
	return shape, nil
}

func (r *sumoReader) addPOI(name string) error {
	if !r.c.accepts(r.properties) {
		return nil
	}
	x, y := "x", "y"
	if r.attributes.get(x) == "" {
		x, y = "lon", "lat"
	}
	if r.attributes.get(x) == "" {
		r.c.note(unplacedPOI, name)
		return nil
	}
	at, err := r.attributes.point(x, y)
	if err = errors.Join(err, r.setDegrees(x == "lon")); err != nil {
		return err
	}
	return r.c.addNode(r.attributes.get("id"), at)
}
