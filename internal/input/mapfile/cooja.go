package mapfile

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
)

var unplacedMote = oddity{"mote", "skipped %s with no position"}

// mote is one of a Cooja simulation's nodes, as written.
type mote struct{ id, x, y, z, kind string }

// readCooja reads the motes and obstacles of a .csc file: its build commands
// and scripts are never run. In newer files motes lie inside their type, with
// the position in attributes. Plugins use the tag <mote> too, outside <simulation>.
func readCooja(text []byte, c *collector) error {
	if c.Role == Obstacles {
		c.whyEmpty = "only the medium MRM has obstacles, and a simulation without them belongs in nodes.file"
	}
	c.file.CRS.Kind = Planar
	var current mote
	var typeName string
	count := 0
	return walkXML(text, xmlVisitor{
		open: func(path []string, attributes xmlAttributes) error {
			switch {
			case isAt(path, "mote"):
				current = mote{kind: typeName}
			case isAt(path, "mote", "interface_config", "pos"):
				current.x, current.y, current.z = attributes.get("x"), attributes.get("y"), attributes.get("z")
			}
			return nil
		},
		close: func(path []string, content []byte) error {
			switch {
			case isAt(path, "obstacles", "obst"):
				return c.addRectangle(string(content))
			case c.Role == Obstacles:
			case isAt(path, "simulation", "mote"), isAt(path, "simulation", "motetype", "mote"):
				count++
				return c.addMote(current, count)
			case isAt(path, "motetype", "description"):
				typeName = string(content)
			case isAt(path, "mote", "motetype_identifier"):
				current.kind = string(content)
			case isAt(path[:len(path)-1], "mote", "interface_config"):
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
	if !c.accepts(properties{{"id", m.id}, {"type", m.kind}}) {
		return nil
	}
	if m.x == "" && m.y == "" {
		c.note(unplacedMote, name)
		return nil
	}
	at, err := parseXMLPoint(m.x, m.y)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	c.noteHeight(at, xmlHeight(m.z))
	return c.addNode(m.id, at)
}

// addRectangle reads an obstacle of the medium MRM: "x;y;width;height".
func (c *collector) addRectangle(text string) error {
	c.file.OwnObstacles++
	if c.Role == Nodes {
		return nil
	}
	name := "obstacle " + strconv.Itoa(c.file.OwnObstacles)
	values := strings.Split(strings.Join(strings.Fields(text), ""), ";")
	if len(values) != 4 {
		return fmt.Errorf("%s: %q is not x;y;width;height; mend or remove it", name, format.Shorten(text))
	}
	low, lowErr := parseXMLPoint(values[0], values[1])
	size, sizeErr := parseXMLPoint(values[2], values[3])
	if err := cmp.Or(lowErr, sizeErr); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	if !c.accepts(properties{{"id", strconv.Itoa(c.file.OwnObstacles)}}) {
		return nil
	}
	high := Point{X: low.X + size.X, Y: low.Y + size.Y}
	if size.X == 0 || size.Y == 0 {
		return c.addLine(name, []Point{low, high}, nil)
	}
	return c.addPolygon(name, [][]Point{{low, {X: high.X, Y: low.Y}, high, {X: low.X, Y: high.Y}, low}}, nil)
}
