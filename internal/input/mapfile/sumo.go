package mapfile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/coordsys"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/table"
	"thetanet/internal/input/xmlwalk"
)

const (
	otherPoly    = "skipped <polygon> of a type other than building (obstacles.filter chooses others)"
	unplacedPOI  = "skipped <point> placed on a lane, with no position"
	openBuilding = "closed <building> with an open shape and no fill, as Veins does " +
		`(write fill="1" to confirm, or fill="0" for a line)`
)

// sumoReader reads the polygons of SUMO and Veins, or their points of interest as sensors.
type sumoReader struct {
	c          *collector
	attributes xmlwalk.Attributes // of the element being read
	properties properties
	firstParam int                 // among the properties
	others     reading.ValueCounts // the types that were skipped
	location   coordsys.CRS        // of the positions in metres, if the file places them on the earth
	caveat     string              // of a location that was not understood
}

func readSUMO(text []byte, c *collector) error {
	r := &sumoReader{c: c, others: reading.ValueCounts{}}
	tag, add := "poly", r.addPoly
	if c.role == Nodes {
		tag, add = "poi", r.addPOI
	}
	err := xmlwalk.Walk(bytes.NewReader(text), xmlwalk.Visitor{
		Open: func(path []string, attributes xmlwalk.Attributes) error {
			switch {
			case len(path) == 2 && path[1] == "location":
				return r.locate(attributes)
			case xmlwalk.IsAt(path, tag):
				r.start(attributes)
			case xmlwalk.IsAt(path, tag, "param"):
				return r.properties.addWithinLimit(attributes.Get("key"), attributes.Get("value"))
			}
			return nil
		},
		Close: func(path []string, _ []byte) error {
			if !xmlwalk.IsAt(path, tag) {
				return nil
			}
			name := tag + " " + format.Shorten(r.attributes.Get("id"))
			return reading.ErrorAt(name, add(name))
		},
	})
	if c.file.CRS.Kind == coordsys.Planar {
		c.file.CRS = cmp.Or(r.location, coordsys.CRS{Kind: coordsys.Planar, Caveat: r.caveat})
	}
	if len(r.others) > 0 {
		c.whyEmpty = `its types are ` + reading.List(r.others.Values("type")) +
			`; choose among them, or take all with obstacles.filter: {id: "*"}`
	}
	return err
}

// locate takes the grid from which the network was cut. SUMO adds netOffset to the projected positions,
// and writes "!" where there was no projection.
func (r *sumoReader) locate(attributes xmlwalk.Attributes) error {
	parameter := attributes.Get("projParameter")
	if crs := coordsys.OfMovedGrid(parameter, Point{}); crs.Kind != coordsys.Planar || crs.Metres != 1 {
		if parameter != "" && parameter != "!" {
			r.caveat = fmt.Sprintf("the projection of its location, %q, is unknown or not in true metres",
				format.Shorten(parameter))
		}
		return nil
	}
	x, rest, _ := strings.Cut(cmp.Or(attributes.Get("netOffset"), "0,0"), ",")
	y, _, _ := strings.Cut(rest, ",")
	offset, err := parseXMLPoint(strings.TrimSpace(x), strings.TrimSpace(y))
	if err != nil {
		return fmt.Errorf("the location's netOffset: %w", err)
	}
	r.location = coordsys.OfMovedGrid(parameter, offset)
	r.location.Name = "the grid of a SUMO network"
	return nil
}

// start gives "building.yes" the type "building" too, so that a filter may name either.
func (r *sumoReader) start(attributes xmlwalk.Attributes) {
	r.attributes, r.properties = attributes, r.properties[:0]
	for _, attribute := range attributes {
		if name := attribute.Name.Local; name != "shape" {
			r.properties.add(name, attribute.Value)
		}
	}
	if family, _, found := strings.Cut(attributes.Get("type"), "."); found {
		r.properties.add("type", family)
	}
	r.firstParam = len(r.properties)
}

func (r *sumoReader) setDegrees(degrees bool) error {
	kind := coordsys.Planar
	if degrees {
		kind = coordsys.Degrees
	}
	if known := r.c.file.CRS.Kind; known != coordsys.Unstated && known != kind {
		return errors.New("the file mixes degrees and metres; convert it with polyconvert")
	}
	r.c.file.CRS.Kind = kind
	return nil
}

func (r *sumoReader) addPoly(name string) error {
	kind := r.attributes.Get("type")
	family, subtype, _ := strings.Cut(strings.ToLower(kind), ".")
	if r.c.skipsAsDry(r.properties) {
		return nil
	}
	if len(r.c.Filter) == 0 && !r.c.wantsAreas && (family != "building" || subtype == "no") {
		r.others.Add(properties{{Key: "type", Value: kind}}, nil)
		r.c.Note(otherPoly, name)
		return nil
	}
	if !r.c.Accepts(r.properties) {
		return nil
	}
	// The parameters are OpenStreetMap's tags; the attribute layer is only an order of drawing.
	tags := append(properties{{Key: family, Value: subtype}}, r.properties[r.firstParam:]...)
	if !r.c.wantsAreas && !r.c.standsOnGround(name, tags) {
		return nil
	}
	if err := r.setDegrees(table.IsTrue(r.attributes.Get("geo"))); err != nil {
		return err
	}
	shape, err := r.shape()
	if err != nil {
		return err
	}
	closed := len(shape) > 1 && shape[0] == shape[len(shape)-1]
	// SUMO closes only what it fills. Veins closes every building, and its files often leave fill out.
	fill := r.attributes.Get("fill")
	if !closed && !table.IsTrue(fill) {
		if family != "building" || fill != "" {
			return r.c.addLine(name, shape, r.properties)
		}
		r.c.Note(openBuilding, name)
	}
	if !closed && len(shape) > 0 { // the format does not ask for the first point twice
		shape = append(shape, shape[0])
	}
	return r.c.addPolygon(name, [][]Point{shape}, r.properties)
}

func (r *sumoReader) shape() (shape []Point, err error) {
	for position := range strings.FieldsSeq(r.attributes.Get("shape")) {
		point, z, err := parseTuple(position)
		if err := cmp.Or(err, r.c.limits.checkCorners(len(shape)+1)); err != nil {
			return nil, err
		}
		r.c.noteHeight(point, z)
		shape = append(shape, point)
	}
	return shape, nil
}

func (r *sumoReader) addPOI(name string) error {
	if !r.c.Accepts(r.properties) {
		return nil
	}
	x, y := "x", "y"
	if r.attributes.Get(x) == "" {
		x, y = "lon", "lat"
	}
	if r.attributes.Get(x) == "" {
		r.c.Note(unplacedPOI, name)
		return nil
	}
	at, err := parseXMLPoint(r.attributes.Get(x), r.attributes.Get(y))
	if err = errors.Join(err, r.setDegrees(x == "lon")); err != nil {
		return err
	}
	if r.c.is3D { // a point's own height is that of its picture
		err = r.c.noteHeightProperty(at, r.properties[r.firstParam:])
	}
	return cmp.Or(err, r.c.addNode(r.attributes.Get("id"), at, r.properties))
}
