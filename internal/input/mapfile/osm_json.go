package mapfile

import (
	"cmp"
	"fmt"
	"regexp"

	"thetanet/internal/input/textenc"
)

var osmJSONStart = regexp.MustCompile(`"osm3s"\s*:|"elements"\s*:\s*\[\s*\{[^{}]*"type"\s*:\s*"(node|way|relation)"`)

func isOSMJSON(text []byte) bool { return isJSON(text) && osmJSONStart.Match(textenc.Head(text)) }

// osmJSONReader reads what Overpass gives for [out:json].
type osmJSONReader struct {
	jsonReader
	data    *osmData
	element osmElement
}

func readOSMJSON(text []byte, c *collector) error {
	r := &osmJSONReader{jsonReader: newJSONReader(standardJSON(text)), data: newOSMData(c)}
	err := r.topValues(func() error {
		return r.members(func(name string) error {
			if name == "elements" {
				return r.elements(r.readElement)
			}
			value, err := r.scalar()
			if name == "remark" || name == "error" {
				r.data.remark(value, name == "error")
			}
			return err
		})
	})
	if err != nil {
		return err
	}
	return r.data.finish()
}

func (r *osmJSONReader) readElement() error {
	e := &r.element
	e.reset("")
	var at positionMembers
	err := r.members(func(name string) (err error) {
		switch name {
		case "type":
			e.kind, err = r.scalar()
		case "id":
			e.id, err = r.id()
		case "version", "visible", "error":
			err = r.readState(name)
		case "tags":
			err = r.flatten("", &e.tags)
		case "geometry":
			e.path.locations, err = r.locations()
		case "members":
			err = r.elements(r.readMember)
		case "nodes":
			err = r.elements(func() error {
				ref, err := r.id()
				e.path.refs = append(e.path.refs, ref)
				return cmp.Or(err, e.checkSize())
			})
		default:
			err = at.read(r.jsonReader, name)
		}
		return err
	})
	if err != nil || (e.kind != "way" && e.kind != "relation" && e.kind != "node") {
		return err
	}
	if e.at, err = at.location(); err != nil {
		return fmt.Errorf("%s: %w", e.name(), err)
	}
	return r.data.add(e)
}

// readState reads a member that says whether an element is current. A server that fails
// midway ends its list with an element that has only an error.
func (r *osmJSONReader) readState(name string) error {
	value, err := r.scalar()
	switch name {
	case "version":
		r.element.version = osmVersion(value)
	case "visible":
		r.element.deleted = value == "false"
	case "error":
		r.data.remark(value, true)
	}
	return err
}

func (r *osmJSONReader) readMember() error {
	var member osmMember
	var kind, role string
	err := r.members(func(name string) (err error) {
		switch name {
		case "type":
			kind, err = r.scalar()
		case "role":
			role, err = r.scalar()
		case "ref":
			member.way, err = r.id()
		case "geometry":
			member.locations, err = r.locations()
		default:
			err = r.SkipValue()
		}
		return err
	})
	member.setRole(role)
	if kind == "way" {
		r.element.members = append(r.element.members, member)
	}
	return cmp.Or(err, r.element.checkSize())
}

func (r *osmJSONReader) id() (int64, error) {
	text, err := r.scalar()
	if err != nil {
		return 0, err
	}
	return osmID(text)
}

// locations returns noLocation for the nulls that stand for nodes beyond the export's box.
func (r *osmJSONReader) locations() (locations []osmLocation, err error) {
	err = r.elements(func() error {
		var at positionMembers
		if err := r.members(func(name string) error { return at.read(r.jsonReader, name) }); err != nil {
			return err
		}
		location, err := at.location()
		locations = append(locations, location)
		return cmp.Or(err, r.data.reserve(1))
	})
	return locations, err
}

// positionMembers gathers the members lon and lat of an object.
type positionMembers struct {
	Point
	hasLon, hasLat bool
}

func (p *positionMembers) location() (osmLocation, error) {
	if !p.hasLon || !p.hasLat {
		return noLocation, nil
	}
	return locationOf(p.Point)
}

// read skips any other member.
func (p *positionMembers) read(r jsonReader, name string) (err error) {
	switch name {
	case "lon":
		p.hasLon = true
		p.X, err = r.number()
	case "lat":
		p.hasLat = true
		p.Y, err = r.number()
	default:
		err = r.SkipValue()
	}
	return err
}
