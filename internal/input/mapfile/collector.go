package mapfile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"thetanet/internal/base/format"
	"thetanet/internal/geometry/plane"
)

// collector is where every reader puts what it finds. It applies the rules that
// all formats share: the filter, the limits, and the repair of rings.
type collector struct {
	Options
	limits limits
	file   File

	sides map[string][]byte // of a shapefile, by extension
	sheet string            // the one being read, of several

	corners            int
	accepted, rejected int
	excluded           map[string]int // features, by the property that excluded them
	heights            bool           // some position has a z other than 0
	heightAt           map[Point]float64
	guessedEncoding    bool
	declared           string // the crs, as last named
	foundNamedID       bool
	hasBuildings       bool // by their tags
	waiting            []taggedFeature
	findings           []finding
	unread             unreadColumns
	// whyEmpty is a reader's own explanation, should the file yield nothing.
	whyEmpty string
	// isClassKey remembers which keys of properties can say what a feature is.
	isClassKey map[string]bool
}

// oddity is something skipped or repaired. Its text takes the count with the noun.
type oddity struct{ noun, text string }

type finding struct {
	oddity
	format.Tally
}

var (
	unclosedRing   = oddity{"ring", "closed %s whose ends did not meet"}
	degenerateRing = oddity{"ring", "skipped %s with fewer than three distinct corners"}
	degenerateLine = oddity{"line", "skipped %s of no length"}
	noGeometry     = oddity{"feature", "skipped %s with no geometry"}
	strayPoint     = oddity{"point", "skipped %s, as only polygons and lines are obstacles"}
	strayOutline   = oddity{"outline", "skipped %s, as only points are sensors"}
	noPosition     = oddity{"row", "skipped %s with no position"}
)

func (c *collector) note(what oddity, name string) {
	i := slices.IndexFunc(c.findings, func(f finding) bool { return f.oddity == what })
	if i < 0 {
		i, c.findings = len(c.findings), append(c.findings, finding{oddity: what})
	}
	c.findings[i].Add(c.inSheet(name))
}

func (c *collector) warn(layout string, args ...any) {
	if warning := fmt.Sprintf(layout, args...); !slices.Contains(c.file.Warnings, warning) {
		c.file.Warnings = append(c.file.Warnings, warning)
	}
}

func checkPoint(p Point) error {
	if math.Abs(p.X) <= plane.MaxCoordinate && math.Abs(p.Y) <= plane.MaxCoordinate {
		return nil
	}
	return fmt.Errorf("(%g, %g) is not a position; mend or remove it", p.X, p.Y)
}

func (c *collector) addNode(id string, at Point) error {
	if len(c.file.Nodes) >= c.limits.nodes {
		return errTooMany(c.limits.nodes, "nodes")
	}
	c.file.Nodes = append(c.file.Nodes, Node{ID: id, At: at})
	if c.Heights {
		return cmp.Or(checkPoint(at), c.keepHeight(at))
	}
	return checkPoint(at)
}

// addLine and addPolygon keep the slices that they are given, and may reorder them.
func (c *collector) addLine(name string, line []Point, p properties) error {
	if line = slices.Compact(line); len(line) < 2 {
		c.note(degenerateLine, name)
		return nil
	}
	return c.addOutline(Outline{Name: name, Rings: [][]Point{line}}, p)
}

// addPolygon takes rings that should repeat their first point.
func (c *collector) addPolygon(name string, rings [][]Point, p properties) error {
	kept := rings[:0]
	for i, ring := range rings {
		ring = slices.Compact(ring)
		closed := len(ring) > 1 && ring[0] == ring[len(ring)-1]
		if closed {
			ring = ring[:len(ring)-1]
		}
		if !HasThreeCorners(ring) {
			c.note(degenerateRing, name)
			if i == 0 {
				return nil
			}
			continue
		}
		if !closed {
			c.note(unclosedRing, name)
		}
		kept = append(kept, ring)
	}
	return c.addOutline(Outline{Name: name, Rings: kept, Polygon: true}, p)
}

func (c *collector) addPolygons(name string, polygons [][][]Point, p properties) error {
	for _, rings := range polygons {
		if err := c.addPolygon(name, rings, p); err != nil {
			return err
		}
	}
	return nil
}

// HasThreeCorners reports whether a ring has three distinct points.
func HasThreeCorners(ring []Point) bool {
	second := slices.IndexFunc(ring, func(p Point) bool { return p != ring[0] })
	return second > 0 && slices.ContainsFunc(ring[second:], func(p Point) bool { return p != ring[0] && p != ring[second] })
}

func (c *collector) addOutline(outline Outline, p properties) error {
	for _, ring := range outline.Rings {
		if c.corners += len(ring); c.corners > c.limits.corners {
			return errTooMany(c.limits.corners, "corners")
		}
		for _, point := range ring {
			if err := checkPoint(point); err != nil {
				return err
			}
		}
	}
	outline.Name = format.Shorten(outline.Name)
	if c.Property != "" {
		outline.Value = p.value(c.Property)
	}
	c.file.Outlines = append(c.file.Outlines, outline)
	return nil
}

func (c *collector) finish() (*File, error) {
	c.chooseByTags()
	isEmpty := len(c.file.Nodes)+len(c.file.Outlines) == 0
	var oddities []string
	for _, f := range c.findings {
		if c.BothRoles && !isEmpty && (f.oddity == strayPoint || f.oddity == strayOutline) {
			continue
		}
		oddities = append(oddities, fmt.Sprintf(f.text, f.Of(f.noun))+": "+f.String())
	}
	if isEmpty {
		return nil, fmt.Errorf("no %s in this %s file: %s", c.Role, c.file.Format, c.explainEmpty(oddities))
	}
	c.file.Warnings = append(c.file.Warnings, oddities...)
	c.warnOfIdleExclusions()
	c.warnOfUnreadColumns()
	switch {
	case !c.heights || c.Heights:
	case len(c.file.Nodes) > 0:
		c.warn("z is ignored: the simulation is flat; set nodes.heights to true for the radio to heed it")
	default:
		c.warn("z is ignored: the simulation is flat")
	}
	if c.guessedEncoding {
		c.warnOfGuessedIDs()
	}
	return &c.file, nil
}

func (c *collector) explainEmpty(oddities []string) string {
	if c.accepted == 0 && len(c.excluded) > 0 {
		return fmt.Sprintf("%s.exclude leaves none; list fewer values", c.section())
	}
	if c.accepted == 0 && c.rejected > 0 {
		return fmt.Sprintf("%s.filter rejects all of its %s; %s",
			c.section(), format.Counted(c.rejected, "feature"), c.file.Survey.explain(c.Filter))
	}
	advice := c.whyEmpty
	if advice == "" {
		advice = fmt.Sprintf("check %s.file", c.section())
	}
	if len(oddities) == 0 && c.whyEmpty == "" {
		oddities = []string{"it lists nothing"}
	}
	return strings.Join(append(oddities, advice), "; ")
}

func (c *collector) warnOfGuessedIDs() {
	var guessed format.Tally
	for _, node := range c.file.Nodes {
		if utf8.RuneCountInString(node.ID) != len(node.ID) {
			guessed.Add(node.ID)
		}
	}
	if guessed.Count > 0 {
		c.warn("the text is not UTF-8, so %s had to be read as windows-1252: %s; set %s.encoding to confirm or change that",
			guessed.Of("id"), &guessed, c.section())
	}
}
