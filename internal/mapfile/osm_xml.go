package mapfile

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

// osmXMLReader also reads what editors and Overpass add: deleted elements, and
// positions inside ways and members.
type osmXMLReader struct {
	data    *osmData
	element osmElement
	skip    bool // the element is deleted, or of no interest
	inWay   bool // the member being read is a way
}

func readOSMXML(text []byte, c *collector) error {
	r := &osmXMLReader{data: newOSMData(c)}
	if err := walkXML(text, xmlVisitor{open: r.open, close: r.close}); err != nil {
		return err
	}
	return r.data.finish()
}

func (r *osmXMLReader) open(path []string, attributes xmlAttributes) (err error) {
	e, name := &r.element, path[len(path)-1]
	switch {
	case len(path) == 2:
		return r.start(name, attributes)
	case len(path) < 2 || r.skip:
		return nil
	case name == "tag":
		e.tags = append(e.tags, property{attributes.get("k"), attributes.get("v")})
	case name == "member":
		if r.inWay = attributes.get("type") == "way"; r.inWay {
			member := osmMember{inner: attributes.get("role") == "inner"}
			member.way, err = osmID(attributes.get("ref"))
			e.members = append(e.members, member)
		}
	case isAt(path, "member", "nd") && r.inWay:
		member := &e.members[len(e.members)-1]
		member.spots, err = appendSpot(member.spots, attributes)
		err = cmp.Or(err, r.data.hold(1))
	case isAt(path, "way", "nd"):
		var ref int64
		if text := attributes.get("ref"); text != "" || attributes.get("lat") == "" {
			ref, err = osmID(text)
		}
		if e.path.refs = append(e.path.refs, ref); err == nil {
			e.path.spots, err = appendSpot(e.path.spots, attributes)
		}
	}
	return cmp.Or(err, e.checkSize())
}

func (r *osmXMLReader) start(kind string, attributes xmlAttributes) (err error) {
	e := &r.element
	e.reset(kind)
	r.inWay = false
	r.skip = (kind != "node" && kind != "way" && kind != "relation") ||
		attributes.get("action") == "delete" || attributes.get("visible") == "false" ||
		(kind == "node" && attributes.get("lat")+attributes.get("lon") == "")
	if r.skip {
		return nil
	}
	if e.id, err = osmID(attributes.get("id")); err != nil || kind != "node" {
		return err
	}
	if e.at, err = spotOfAttributes(attributes); err != nil {
		return fmt.Errorf("%s: %w", e.name(), err)
	}
	return nil
}

func (r *osmXMLReader) close(path []string, content []byte) error {
	switch {
	case len(path) != 2:
	case path[1] == "remark" && strings.Contains(string(content), "error"):
		r.data.remark = string(content)
	case !r.skip:
		return r.data.add(&r.element)
	}
	return nil
}

func spotOfAttributes(attributes xmlAttributes) (osmSpot, error) {
	point, err := attributes.point("lon", "lat")
	if err != nil {
		return osmSpot{}, err
	}
	return spotOf(point)
}

// appendSpot adds the position of an <nd>, if it has one.
func appendSpot(spots []osmSpot, attributes xmlAttributes) ([]osmSpot, error) {
	if attributes.get("lat") == "" {
		return spots, nil
	}
	spot, err := spotOfAttributes(attributes)
	return append(spots, spot), err
}

func osmID(text string) (int64, error) {
	id, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		return 0, fmt.Errorf("the id %q is not a whole number; export the file again", shorten(text))
	}
	return id, nil
}
