package mapfile

import (
	"bytes"
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/coordsys"
	"thetanet/internal/input/xmlwalk"
)

const unplacedMote = "skipped <mote> with no position"

// mote is one of a Cooja simulation's nodes, as written.
type mote struct{ id, x, y, z, kind string }

// readCooja reads the motes and obstacles of a .csc file: its build commands
// and scripts are never run. In newer files motes lie inside their type, with
// the position in attributes. Plugins use the tag <mote> too, outside <simulation>.
func readCooja(text []byte, c *collector) error {
	if c.role == Obstacles {
		c.whyEmpty = "only the medium MRM has obstacles, and a simulation without them belongs in nodes.file"
	}
	c.file.CRS.Kind = coordsys.Planar
	var current mote
	var typeName string
	count := 0
	return xmlwalk.Walk(bytes.NewReader(text), xmlwalk.Visitor{
		Open: func(path []string, attributes xmlwalk.Attributes) error {
			switch {
			case xmlwalk.IsAt(path, "mote"):
				current = mote{kind: typeName}
			case xmlwalk.IsAt(path, "mote", "interface_config", "pos"):
				current.x = attributes.Get("x")
				current.y = attributes.Get("y")
				current.z = attributes.Get("z")
			}
			return nil
		},
		Close: func(path []string, content []byte) error {
			switch {
			case xmlwalk.IsAt(path, "obstacles", "obst"):
				return c.addRectangle(string(content))
			case c.role == Obstacles:
			case xmlwalk.IsAt(path, "simulation", "mote"), xmlwalk.IsAt(path, "simulation", "motetype", "mote"):
				count++
				return c.addMote(current, count)
			case xmlwalk.IsAt(path, "motetype", "description"):
				typeName = string(content)
			case xmlwalk.IsAt(path, "mote", "motetype_identifier"):
				current.kind = string(content)
			case xmlwalk.IsAt(path[:len(path)-1], "mote", "interface_config"):
				fields := map[string]*string{"id": &current.id, "x": &current.x, "y": &current.y, "z": &current.z}
				if field := fields[path[len(path)-1]]; field != nil {
					*field = string(content)
				}
			}
			return nil
		},
	})
}

func (c *collector) addMote(m mote, number int) error {
	name := "mote " + strconv.Itoa(number)
	if !c.Accepts(properties{{Key: "id", Value: m.id}, {Key: "type", Value: m.kind}}) {
		return nil
	}
	if m.x == "" && m.y == "" {
		c.Note(unplacedMote, name)
		return nil
	}
	at, err := parseXMLPoint(m.x, m.y)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	c.noteHeight(at, xmlHeight(m.z))
	return c.addNode(m.id, at, nil)
}

// addRectangle reads an obstacle of the medium MRM: "x;y;width;height".
func (c *collector) addRectangle(text string) error {
	c.file.OwnObstacles++
	if c.role == Nodes {
		return nil
	}
	name := "obstacle " + strconv.Itoa(c.file.OwnObstacles)
	values := strings.Split(strings.Join(strings.Fields(text), ""), ";")
	if len(values) != 4 {
		return fmt.Errorf("%s: %q is not x;y;width;height; fix or remove it", name, format.Shorten(text))
	}
	low, lowErr := parseXMLPoint(values[0], values[1])
	size, sizeErr := parseXMLPoint(values[2], values[3])
	if err := cmp.Or(lowErr, sizeErr); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	if !c.Accepts(properties{{Key: "id", Value: strconv.Itoa(c.file.OwnObstacles)}}) {
		return nil
	}
	high := Point{X: low.X + size.X, Y: low.Y + size.Y}
	if size.X == 0 || size.Y == 0 {
		return c.addLine(name, []Point{low, high}, nil)
	}
	return c.addPolygon(name, [][]Point{{low, {X: high.X, Y: low.Y}, high, {X: low.X, Y: high.Y}, low}}, nil)
}
