package mapfile

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"thetanet/internal/base/format"
	"thetanet/internal/input/coordsys"
	"thetanet/internal/input/reading"
)

const (
	wayWithoutNodes = "skipped <way> with nodes missing from the file"
	unplacedNode    = "skipped <node> with no position"
	filteredOutline = "skipped <outline> among what the filter chooses, as only points are sensors"
	pointBuilding   = "skipped <building> mapped as a point, with no outline"
	otherRelation   = "skipped <relation> of a type other than multipolygon"
)

// ErrNeedsFilter refuses to take every node of a whole map as a sensor.
var ErrNeedsFilter = errors.New("most nodes of an OpenStreetMap file are the corners of its ways")

// osmData gathers what the decoders of XML, PBF and JSON find. Elements may come
// in any order and more than once, so they are resolved only at the end.
type osmData struct {
	c         *collector
	nodes     []osmNode
	ways      []osmWay
	relations []osmRevision
	chosen    []osmElement   // the ways and relations that are obstacles, or the nodes that are sensors
	oldStyle  []osmElement   // the multipolygons that leave their tags to their outer ways
	levels    []osmElement   // the relations that hold a floor's rooms
	excluded  map[int64]bool // the ways that the scenario leaves out, where a level may hold them
	reserved  int            // node references and members, in all
	hasWays   bool
	failure   string // by which a server reports that it gave up
}

func newOSMData(c *collector) *osmData {
	c.file.CRS.Kind = coordsys.AlwaysDegrees
	return &osmData{c: c, excluded: map[int64]bool{}}
}

// remark takes a server's message. Overpass has one member for failures and for notes.
func (d *osmData) remark(text string, isFailure bool) {
	if isFailure || failureWords.MatchString(text) {
		d.failure = cmp.Or(d.failure, text, "error")
	} else if text != "" {
		d.c.Note("the server made <remark>", text)
	}
}

var failureWords = regexp.MustCompile(`(?i)error|timed out|out of memory`)

func (d *osmData) add(e *osmElement) error {
	if e.kind == "node" {
		if len(d.nodes) >= d.c.limits.osmNodes {
			return reading.TooMany(d.c.limits.osmNodes, "OpenStreetMap nodes")
		}
		d.nodes = append(d.nodes, osmNode{e.osmRevision, e.at})
	}
	// Without a filter, nodes with no tags are sensors too.
	mayBeChosen := len(e.tags) > 0 || (d.c.role == Nodes && len(d.c.Filter) == 0)
	if mayBeChosen && d.c.wantsProperties() {
		e.tags.add("id", strconv.FormatInt(e.id, 10))
	}
	if d.c.role == Nodes {
		return d.addSensor(e)
	}
	if e.kind == "node" {
		if len(e.tags) > 0 && len(d.c.Filter) == 0 && !d.c.wantsAreas &&
			e.tags.isTagged("building") && e.tags.tag("building") != "entrance" {
			d.c.Note(pointBuilding, e.name())
		}
		return nil
	}
	if err := d.reserve(listWeight + e.path.length() + len(e.members)); err != nil {
		return err
	}
	path := osmPath{slices.Clone(e.path.refs), slices.Clone(e.path.locations)}
	if e.kind == "way" {
		d.ways = append(d.ways, osmWay{e.osmRevision, path})
	} else {
		d.relations = append(d.relations, e.osmRevision)
	}
	if e.deleted || len(e.tags) == 0 {
		return nil
	}
	list := &d.chosen
	switch {
	case d.c.wantsLevels && isLevelRelation(e):
		list = &d.levels
	case d.isObstacle(e):
	case isOldStyleMultipolygon(e):
		list = &d.oldStyle
	default:
		if d.c.wantsLevels && e.kind == "way" && len(d.c.Exclude) > 0 && d.c.Excludes(e.tags) {
			d.excluded[e.id] = true
		}
		return nil
	}
	kept := *e
	kept.path, kept.members = path, slices.Clone(e.members)
	kept.tags = slices.Clone(slices.DeleteFunc(e.tags, d.isUnneeded))
	*list = append(*list, kept)
	return nil
}

// isUnneeded reports a tag that is not needed once its element is chosen.
func (d *osmData) isUnneeded(tag reading.Property) bool {
	if d.c.isWaterOnly || d.c.wantsExtents() {
		return false
	}
	return !slices.Contains([]string{"area", "barrier", "building", "highway"}, tag.Key) &&
		!reading.SameKey(tag.Key, d.c.property)
}

// reserve bounds the memory of ways and relations.
func (d *osmData) reserve(references int) error {
	d.reserved += references
	if d.reserved > 2*d.c.limits.osmNodes {
		return reading.TooMany(2*d.c.limits.osmNodes, "references to OpenStreetMap nodes")
	}
	return nil
}

// isObstacle takes buildings, unless a filter chooses in their place.
func (d *osmData) isObstacle(e *osmElement) bool {
	c, kind := d.c, classOf(e.tags)
	if form := e.tags.value("type"); e.kind == "relation" && form != "multipolygon" && form != "boundary" {
		if kind == building && !c.wantsAreas {
			c.Note(otherRelation, e.name())
		}
		return false
	}
	if c.skipsAsDry(e.tags) {
		return false
	}
	if c.wantsAreas {
		return c.Accepts(e.tags)
	}
	if kind == wall {
		c.file.Barriers++
	}
	switch {
	case kind == wall && c.wantsBarriers:
		return !c.Excludes(e.tags) && c.standsOnGround(e.name(), e.tags)
	case kind == room && c.wantsLevels:
		return c.Accepts(e.tags) && !c.skipsOpenArea(e.name(), e.tags)
	case kind != building && len(c.Filter) == 0:
		c.noteLeftOut(kind, e.name())
		return false
	case !c.Accepts(e.tags):
		return false
	case kind == room:
		return true
	case !c.standsOnGround(e.name(), e.tags):
		return false
	case kind != building && kind != buildingPart:
		c.Note(notABuilding, e.name())
	}
	return true
}

func (d *osmData) addSensor(e *osmElement) error {
	c := d.c
	d.hasWays = d.hasWays || e.kind == "way"
	isFiltered := len(c.Filter) > 0
	if e.deleted || (!isFiltered && d.hasWays) || (isFiltered && len(e.tags) == 0) {
		return nil
	}
	if e.kind != "node" {
		if isFiltered && c.Filter.Passes(e.tags) {
			c.Note(filteredOutline, e.name())
		}
		return nil
	}
	if !c.Accepts(e.tags) {
		return nil
	}
	if len(d.chosen) >= c.limits.nodes {
		return reading.TooMany(c.limits.nodes, "nodes")
	}
	kept := osmElement{kind: e.kind, osmRevision: e.osmRevision, at: e.at}
	if id := e.tags.value(c.columns.ID); id != "" && c.columns.ID != "" {
		kept.tags = properties{{Key: "id", Value: id}}
		c.foundNamedID = true
	}
	if c.wantsFloors || c.keepsProperties || c.wantsHeights && c.is3D {
		kept.tags.add("id", strconv.FormatInt(e.id, 10)) // before any tag of that name
		kept.tags = append(kept.tags, e.tags...)
	}
	d.chosen = append(d.chosen, kept)
	return nil
}

// finish turns what was gathered into sensors or outlines.
func (d *osmData) finish() error {
	if d.failure != "" {
		return fmt.Errorf("the export is incomplete, as the server remarks: %q; export a smaller part",
			format.Shorten(d.failure))
	}
	if d.c.role == Nodes && d.hasWays && len(d.c.Filter) == 0 {
		return fmt.Errorf("%w; choose among them with %s.filter, such as {highway: street_lamp}",
			ErrNeedsFilter, d.c.Section)
	}
	sortNewestFirst(d.nodes)
	sortNewestFirst(d.ways)
	sortNewestFirst(d.relations)
	d.chosen = slices.DeleteFunc(d.chosen, func(e osmElement) bool { return !d.isCurrent(&e) })
	if d.c.role == Obstacles {
		if d.levels != nil {
			d.applyLevelRelations()
		}
		if err := d.mergeOuterWays(); err != nil {
			return err
		}
		d.c.whyEmpty = d.adviceIfEmpty()
	}
	adders := map[string]func(string, *osmElement) error{
		"node": d.addNode, "way": d.addWay, "relation": d.addMultipolygon,
	}
	seen := map[string]bool{}
	for i := range d.chosen {
		e := &d.chosen[i]
		name := e.name()
		if seen[name] {
			continue
		}
		seen[name] = true
		if err := adders[e.kind](name, e); err != nil {
			return reading.ErrorAt(name, err)
		}
	}
	if id := d.c.columns.ID; id != "" && id != "id" && !d.c.foundNamedID {
		d.c.Warn("%s.columns.id has no effect, as no node has the tag %q", d.c.Section, id)
	}
	return nil
}

func (d *osmData) adviceIfEmpty() string {
	if len(d.chosen) > 0 {
		return "export it again"
	}
	if d.c.wantsAreas {
		return "it has no tagged way or multipolygon; check " + d.c.Section + ".file"
	}
	advice := "no way or multipolygon that stands there now has a building tag; " +
		"export an area with buildings, or choose with obstacles.filter"
	if d.c.file.Barriers > 0 {
		advice += ", or take its walls with obstacles.barriers: true"
	}
	return advice
}

// resolve returns a way's positions, or nil if any is missing.
func (d *osmData) resolve(path osmPath) []Point {
	if path.length() == 0 {
		return nil
	}
	points := make([]Point, path.length())
	for i := range points {
		location := noLocation
		if len(path.locations) == len(points) {
			location = path.locations[i]
		}
		if location == noLocation && len(path.refs) == len(points) {
			if node, found := newest(d.nodes, path.refs[i]); found {
				location = node.at
			}
		}
		if location == noLocation {
			return nil
		}
		points[i] = location.point()
	}
	return points
}

func (d *osmData) addNode(name string, node *osmElement) error {
	if node.at == noLocation {
		d.c.Note(unplacedNode, name)
		return nil
	}
	id := cmp.Or(node.tags.value("id"), strconv.FormatInt(node.id, 10))
	return cmp.Or(d.c.noteHeightProperty(node.at.point(), node.tags), d.c.addNode(id, node.at.point(), node.tags))
}

// isLine reports a way that encloses no area.
func isLine(way *osmElement, points []Point) bool {
	isLinear := way.tags.value("area") != "yes" && way.tags.value("barrier")+way.tags.value("highway") != ""
	return !way.tags.isTagged("building") && (isOpen(points) || isLinear)
}

func (d *osmData) addWay(name string, way *osmElement) error {
	points := d.resolve(way.path)
	if points == nil {
		d.c.Note(wayWithoutNodes, name)
		d.c.whyEmpty = `its ways lack their nodes, so export it again with them ` +
			`(in Overpass, end the query with "(._;>;); out;")`
		return nil
	}
	if isLine(way, points) || d.c.isIndoorWall(way.tags) {
		return d.c.addLine(name, points, way.tags)
	}
	points = slices.Compact(points)
	if touchesItself(points) {
		if rings := joinRings([][]Point{points}); rings != nil {
			return d.c.addPolygons(name, nestRings(rings), way.tags)
		}
	}
	return d.c.addPolygon(name, [][]Point{points}, way.tags)
}
