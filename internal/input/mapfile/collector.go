package mapfile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/geometry/plane"
	"thetanet/internal/input/coordsys"
	"thetanet/internal/input/rawfile"
	"thetanet/internal/input/reading"
)

// collector is where every reader puts what it finds. It applies the rules that
// all formats share: the filter, the limits, and the repair of rings.
type collector struct {
	*reading.State
	role            Role
	columns         Columns
	decimal         string
	property        string
	wantsBarriers   bool
	wantsHeights    bool // of nodes, as is wantsFloors
	wantsFloors     bool
	wantsTops       bool // of obstacles, as is wantsLevels
	wantsLevels     bool
	wantsAreas      bool
	wantsWater      bool
	isWaterOnly     bool
	is3D            bool
	expectsTops     bool
	floorHeight     float64
	defaultHeight   float64
	unit, scale     float64
	keepsProperties bool
	hasBothRoles    bool
	limits          limits

	file         File
	sides        map[string][]byte // of a shapefile, by extension
	corners      int
	held         int  // for the feature being read, in positions
	hasZ         bool // some position has a z other than 0
	heightAt     map[Point]float64
	typedHeights typedHeights
	keys         keyFinder
	hasWater     bool
	declared     string // the crs, as last named
	foundNamedID bool
	hasBuildings bool // by their tags
	deferred     []taggedFeature
	unread       unreadColumns
	// whyEmpty is a reader's own explanation, should the file yield nothing.
	whyEmpty string
	// isClassKey remembers which keys of properties can say what a feature is.
	isClassKey map[string]bool
}

func newCollector(o Options, limits limits) *collector {
	state := reading.NewState(reading.Options{
		Section: o.section(), Encoding: o.Encoding, Filter: o.Filter, Exclude: o.Exclude,
	})
	state.CountsAll = o.CountValues
	isNodes := o.Role != Obstacles
	return &collector{
		State: state, role: o.Role, columns: o.Columns, decimal: o.Decimal, property: o.Property,
		wantsBarriers: o.Barriers, hasBothRoles: o.BothRoles, limits: limits, keepsProperties: o.Properties,
		wantsHeights: o.Heights && isNodes, wantsFloors: o.Floors && isNodes, is3D: o.Is3D || o.Floors,
		wantsTops: o.Heights && !isNodes, wantsLevels: o.Floors && !isNodes, expectsTops: o.Extents.ExpectsHeights,
		floorHeight: cmp.Or(o.Extents.FloorHeight, 3), defaultHeight: o.Extents.DefaultHeight,
		wantsAreas: o.Areas, wantsWater: o.Water, unit: o.Unit, scale: cmp.Or(o.Scale, 1),
		keys: keyFinder{
			heightKey: o.Extents.HeightProperty, floorKey: cmp.Or(o.Extents.FloorProperty, o.Columns.Floor),
			known: map[string]keyMeaning{},
		},
		heightAt: map[Point]float64{}, isClassKey: map[string]bool{},
		unread: unreadColumns{byProperty: map[string]*unreadColumn{}},
	}
}

// wantsProperties lets a reader save the work of decoding them.
func (c *collector) wantsProperties() bool {
	return c.IsFiltered() || c.property != "" || c.CountsAll || c.keepsProperties || c.wantsFloors
}

// noteUsedColumns records which of a row's columns give its position.
func (c *collector) noteUsedColumns(row properties, set columnSet) {
	for i, column := range row {
		if set.has(i) && i != set.id && (i != set.z || c.wantsHeights) {
			c.noteUsedColumn(column.Key)
		}
	}
}

func (c *collector) noteUsedColumn(key string) {
	if c.keepsProperties && !slices.Contains(c.file.UsedColumns, key) {
		c.file.UsedColumns = append(c.file.UsedColumns, key)
	}
}

const (
	unclosedRing   = "closed <ring> whose ends did not meet"
	degenerateRing = "skipped <ring> with fewer than three distinct corners"
	degenerateLine = "skipped <line> of no length"
	noGeometry     = "skipped <feature> with no geometry"
	strayPoint     = "skipped <point>, as only polygons and lines are obstacles"
	strayOutline   = "skipped <outline>, as only points are sensors"
	noPosition     = "skipped <row> with no position"
)

func checkPoint(p Point) error {
	if math.Abs(p.X) <= plane.MaxCoordinate && math.Abs(p.Y) <= plane.MaxCoordinate {
		return nil
	}
	return fmt.Errorf("(%g, %g) is not a position; fix or remove it", p.X, p.Y)
}

func (c *collector) addNode(id string, at Point, p properties) error {
	if len(c.file.Nodes) >= c.limits.nodes {
		return reading.TooMany(c.limits.nodes, "nodes")
	}
	c.file.Nodes = append(c.file.Nodes, Node{ID: id, At: at})
	if c.keepsProperties {
		c.file.Properties = append(c.file.Properties, slices.Clone(p))
	}
	if c.wantsFloors {
		if err := c.keepFloor(id, p); err != nil {
			return err
		}
	}
	if c.file.FloorColumn != "" {
		c.noteUsedColumn(c.file.FloorColumn)
	}
	if c.wantsHeights {
		return cmp.Or(checkPoint(at), c.keepHeight(at))
	}
	return checkPoint(at)
}

// addLine and addPolygon keep the slices that they are given, and may reorder them.
func (c *collector) addLine(name string, line []Point, p properties) error {
	line = slices.Compact(line)
	if len(line) < 2 {
		c.Note(degenerateLine, name)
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
			c.Note(degenerateRing, name)
			if i == 0 {
				return nil
			}
			continue
		}
		if !closed {
			c.Note(unclosedRing, name)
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
	isThird := func(p Point) bool { return p != ring[0] && p != ring[second] }
	return second > 0 && slices.ContainsFunc(ring[second:], isThird)
}

func (c *collector) addOutline(outline Outline, p properties) error {
	for _, ring := range outline.Rings {
		c.corners += len(ring)
		if err := c.limits.checkCorners(c.corners); err != nil {
			return err
		}
		for _, point := range ring {
			if err := checkPoint(point); err != nil {
				return err
			}
		}
	}
	outline.Name = format.Shorten(outline.Name)
	if c.property != "" {
		outline.Value = p.value(c.property)
	}
	if c.isWaterOnly {
		outline.Value = waterTagOf(p)
	}
	if c.wantsExtents() {
		outline.stated = c.extentOf(p)
	}
	c.file.Outlines = append(c.file.Outlines, outline)
	return nil
}

func (c *collector) finish() (*File, error) {
	c.chooseByTags()
	isEmpty := len(c.file.Nodes)+len(c.file.Outlines) == 0
	if !isEmpty {
		c.unifyHeightUnits()
		if err := cmp.Or(c.finishExtents(), c.finishFloors()); err != nil {
			return nil, err
		}
	}
	var notes []string
	for _, note := range c.Notes {
		suitsOtherRole := note.Kind == strayPoint || note.Kind == strayOutline
		if isEmpty || !c.hasBothRoles || !suitsOtherRole {
			notes = append(notes, note.String())
		}
	}
	if isEmpty {
		return nil, fmt.Errorf("no %s in this %s file: %s", c.noun(), c.file.Format, c.explainEmpty(notes))
	}
	c.Warnings = append(c.Warnings, notes...)
	c.WarnOfUnusedExclusions()
	c.warnOfUnreadColumns()
	c.warnOfIgnoredZ()
	c.warnOfGuessedIDs()
	c.file.Warnings, c.file.ValueCounts = c.Warnings, c.ValueCounts
	return &c.file, nil
}

func (c *collector) noun() string {
	if c.wantsAreas {
		return "areas"
	}
	return string(c.role)
}

func (c *collector) explainEmpty(notes []string) string {
	if why := c.ExplainEmpty(); why != "" {
		return why
	}
	if len(notes) == 0 && c.whyEmpty == "" {
		notes = []string{"it lists nothing"}
	}
	advice := cmp.Or(c.whyEmpty, "check "+c.Section+".file")
	return strings.Join(append(notes, advice), "; ")
}

func (c *collector) warnOfGuessedIDs() {
	var guessed format.Tally
	for _, node := range c.file.Nodes {
		if c.IsGuessed(node.ID) {
			guessed.Add(node.ID)
		}
	}
	if guessed.Count > 0 {
		c.Warn("the text is not UTF-8, so %s had to be read as windows-1252: %s; "+
			"set %s.encoding to confirm or change that", guessed.Of("id"), &guessed, c.Section)
	}
}

// limits bounds what one file may hold. Tests lower them, as reaching them takes gigabytes.
type limits struct {
	bytes    int // once decompressed
	nodes    int
	corners  int // of all obstacles together
	osmNodes int // in an OpenStreetMap file, used or not
}

var defaultLimits = limits{bytes: rawfile.MaxBytes, nodes: 20_000_000, corners: 20_000_000, osmNodes: 40_000_000}

func (l limits) checkCorners(count int) error {
	if count > l.corners {
		return reading.TooMany(l.corners, "corners")
	}
	return nil
}

// What a list and a geometry cost in memory, in positions.
const (
	listWeight     = 3
	geometryWeight = 6
)

// reserve bounds the memory of one feature. A reader resets held at the start of each.
func (c *collector) reserve(positions int) error {
	c.held += positions
	return c.limits.checkCorners(c.held)
}

// declare records a crs that the file names. A file may repeat it, but not change it.
func (c *collector) declare(name string) error {
	known := c.file.CRS
	if name == c.declared {
		return nil
	}
	crs := coordsys.Named(name)
	if c.declared != "" && !known.AgreesWith(crs) {
		return fmt.Errorf("the file mixes the coordinate systems %s and %s; export it in one",
			cmp.Or(known.Name, format.Shorten(c.declared)), cmp.Or(crs.Name, format.Shorten(name)))
	}
	c.file.CRS, c.declared = crs, name
	return nil
}
