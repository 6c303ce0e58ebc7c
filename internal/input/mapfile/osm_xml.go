package mapfile

import (
	"bytes"
	"cmp"
	"fmt"
	"strconv"

	"thetanet/internal/base/format"
	"thetanet/internal/input/xmlwalk"
)

// osmXMLReader also reads what editors and Overpass add: deleted elements, and
// positions inside ways and members.
type osmXMLReader struct {
	data    *osmData
	element osmElement
	skip    bool // the element is of no interest
	inWay   bool // the member being read is a way
}

func readOSMXML(text []byte, c *collector) error {
	r := &osmXMLReader{data: newOSMData(c)}
	if err := xmlwalk.Walk(bytes.NewReader(text), xmlwalk.Visitor{Open: r.open, Close: r.close}); err != nil {
		return err
	}
	return r.data.finish()
}

func (r *osmXMLReader) open(path []string, attributes xmlwalk.Attributes) (err error) {
	e, name := &r.element, path[len(path)-1]
	switch {
	case len(path) == 2:
		return r.start(name, attributes)
	case len(path) < 2 || r.skip:
		return nil
	case name == "tag":
		e.tags.add(attributes.Get("k"), attributes.Get("v"))
	case name == "member":
		r.inWay = attributes.Get("type") == "way"
		if r.inWay {
			var member osmMember
			member.setRole(attributes.Get("role"))
			member.way, err = osmID(attributes.Get("ref"))
			e.members = append(e.members, member)
		}
	case xmlwalk.IsAt(path, "member", "nd") && r.inWay:
		member := &e.members[len(e.members)-1]
		location, err := locationOfAttributes(attributes)
		member.locations = append(member.locations, location)
		return cmp.Or(err, r.data.reserve(1))
	case xmlwalk.IsAt(path, "way", "nd"):
		err = r.addWayNode(attributes)
	}
	return cmp.Or(err, e.checkSize())
}

// addWayNode reads an <nd>, which has an id, a position or both.
func (r *osmXMLReader) addWayNode(attributes xmlwalk.Attributes) error {
	path := &r.element.path
	location, err := locationOfAttributes(attributes)
	if err != nil {
		return err
	}
	var ref int64
	if text := attributes.Get("ref"); text != "" {
		ref, err = osmID(text)
	}
	// Most files have no positions here, and then none are kept.
	if location != noLocation || len(path.locations) > 0 {
		for len(path.locations) < len(path.refs) {
			path.locations = append(path.locations, noLocation)
		}
		path.locations = append(path.locations, location)
	}
	path.refs = append(path.refs, ref)
	return err
}

func (r *osmXMLReader) start(kind string, attributes xmlwalk.Attributes) (err error) {
	e := &r.element
	e.reset(kind)
	r.inWay = false
	r.skip = kind != "node" && kind != "way" && kind != "relation"
	if r.skip {
		return nil
	}
	e.deleted = attributes.Get("action") == "delete" || attributes.Get("visible") == "false"
	e.version = osmVersion(attributes.Get("version"))
	if e.id, err = osmID(attributes.Get("id")); err != nil || kind != "node" || e.deleted {
		return err
	}
	if e.at, err = locationOfAttributes(attributes); err != nil {
		return fmt.Errorf("%s: %w", e.name(), err)
	}
	return nil
}

func (r *osmXMLReader) close(path []string, content []byte) error {
	switch {
	case len(path) != 2:
	case path[1] == "remark" || path[1] == "error":
		r.data.remark(string(content), path[1] == "error")
	case !r.skip:
		return r.data.add(&r.element)
	}
	return nil
}

// locationOfAttributes returns noLocation for an element with no position.
func locationOfAttributes(attributes xmlwalk.Attributes) (osmLocation, error) {
	if attributes.Get("lat")+attributes.Get("lon") == "" {
		return noLocation, nil
	}
	point, err := parseXMLPoint(attributes.Get("lon"), attributes.Get("lat"))
	if err != nil {
		return osmLocation{}, err
	}
	return locationOf(point)
}

// osmVersion returns 0 where there is none.
func osmVersion(text string) int32 {
	version, _ := strconv.ParseInt(text, 10, 32)
	return int32(version)
}

func osmID(text string) (int64, error) {
	id, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		return 0, fmt.Errorf("the id %q is not a whole number; export the file again", format.Shorten(text))
	}
	return id, nil
}
