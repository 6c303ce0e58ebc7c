package mapfile

import (
	"fmt"
	"slices"

	"thetanet/internal/input/reading"
)

const (
	brokenRelation = "skipped <relation> with an outline that is open or partly missing from the file"
	brokenHole     = "filled in a courtyard that is open or missing in <relation>"
	strayHole      = "took a ring that is marked as inner, and has none around it, as an outline in <relation>"
)

func (d *osmData) addMultipolygon(name string, relation *osmElement) error {
	polygons, warnings, err := d.assemble(relation)
	if err != nil {
		return err
	}
	for _, warning := range warnings {
		d.c.Note(warning, name)
	}
	return d.c.addPolygons(name, polygons, relation.tags)
}

// assemble joins a relation's ways into rings, and nests them by where they
// lie. Roles are often wrong, so they decide only what can be saved of a broken one.
func (d *osmData) assemble(relation *osmElement) (polygons [][][]Point, warnings []reading.WarningKind, err error) {
	outers, inners, err := d.linesOf(relation.members)
	if err != nil {
		return nil, nil, err
	}
	lines := slices.Concat(outers, inners)
	rings := joinRings(lines)
	lostHole := slices.ContainsFunc(inners, isMissingLine)
	if rings == nil {
		lostHole = true
		rings = joinRings(slices.Concat(outers, slices.DeleteFunc(slices.Clone(inners), isOpen)))
	}
	if rings == nil || slices.ContainsFunc(outers, isMissingLine) || (lostHole && len(outers) == 0) {
		return nil, []reading.WarningKind{brokenRelation}, nil
	}
	if lostHole {
		warnings = append(warnings, brokenHole)
	}
	polygons = nestRings(rings)
	if hasStrayHole(rings, outers) {
		warnings = append(warnings, strayHole)
	}
	return polygons, warnings, nil
}

func isMissingLine(line []Point) bool { return line == nil }

func isOpen(line []Point) bool { return line == nil || line[0] != line[len(line)-1] }

// linesOf returns nil for a member that is not all there. A ring that is listed twice counts once.
func (d *osmData) linesOf(members []osmMember) (outers, inners [][]Point, err error) {
	seen := map[string]bool{}
	for _, member := range members {
		line := d.resolve(osmPath{locations: member.locations})
		if way, found := newest(d.ways, member.way); line == nil && found {
			line = d.resolve(way.osmPath)
		}
		if err := d.reserve(len(line)); err != nil {
			return nil, nil, err
		}
		if !isOpen(line) {
			key := keyOf(line)
			if seen[key] {
				continue
			}
			seen[key] = true
		}
		if member.inner {
			inners = append(inners, line)
		} else {
			outers = append(outers, line)
		}
	}
	return outers, inners, nil
}

// keyOf is the same for two rings with the same sides, wherever they start and whichever way they run.
func keyOf(closed []Point) string {
	sides := make([]string, len(closed)-1)
	for i := range sides {
		sides[i] = fmt.Sprint(side{closed[i], closed[i+1]}.undirected())
	}
	slices.Sort(sides)
	return fmt.Sprint(sides)
}

// hasStrayHole reports an outermost ring with no corner on a way that is meant as an outline.
func hasStrayHole(rings []ring, outers [][]Point) bool {
	onOutline := map[Point]bool{}
	for _, p := range slices.Concat(outers...) {
		onOutline[p] = true
	}
	return slices.ContainsFunc(rings, func(r ring) bool {
		return r.depth == 0 && !slices.ContainsFunc(r.points, func(p Point) bool { return onOutline[p] })
	})
}

// isOldStyleMultipolygon reports one in the style of before 2017, whose tags are on its outer ways.
func isOldStyleMultipolygon(e *osmElement) bool {
	return e.kind == "relation" && e.tags.value("type") == "multipolygon" && classOf(e.tags) == untagged
}

// mergeOuterWays lets a multipolygon stand for the outer ways that repeat or hold its tags.
// As obstacles of their own they would fill its courtyards.
func (d *osmData) mergeOuterWays() error {
	ways := map[int64]*osmElement{}
	for i, e := range d.chosen {
		if e.kind == "way" {
			ways[e.id] = &d.chosen[i]
		}
	}
	for _, relation := range d.oldStyle {
		outer, areAll, err := d.outerWaysOf(&relation, ways)
		if err != nil {
			return err
		}
		if areAll && d.isCurrent(&relation) {
			relation.tags = outer[0].tags
			d.chosen = append(d.chosen, relation)
		}
	}
	isMerged := map[int64]bool{}
	for i := range d.chosen {
		relation := &d.chosen[i]
		outer, _, err := d.outerWaysOf(relation, ways)
		if err != nil {
			return err
		}
		for _, way := range outer {
			if way.tags.isTagged("building") == relation.tags.isTagged("building") {
				isMerged[way.id] = true
				relation.tags = slices.Concat(relation.tags, way.tags)
			}
		}
	}
	d.chosen = slices.DeleteFunc(d.chosen, func(e osmElement) bool { return e.kind == "way" && isMerged[e.id] })
	return nil
}

// outerWaysOf returns the ways that are areas and lie on a relation's outlines, and whether they make up all of those.
func (d *osmData) outerWaysOf(relation *osmElement, ways map[int64]*osmElement) ([]*osmElement, bool, error) {
	var members, outer []*osmElement
	for _, member := range relation.members {
		if way, isChosen := ways[member.way]; isChosen {
			members = append(members, way)
		}
	}
	if len(members) == 0 {
		return nil, false, nil
	}
	polygons, _, err := d.assemble(relation)
	onOutline := map[Point]bool{}
	for _, rings := range polygons {
		for _, p := range rings[0] {
			onOutline[p] = true
		}
	}
	isCovered := map[Point]bool{}
	for _, way := range members {
		points := d.resolve(way.path)
		isOffOutline := slices.ContainsFunc(points, func(p Point) bool { return !onOutline[p] })
		if points == nil || isLine(way, points) || isOffOutline {
			continue
		}
		outer = append(outer, way)
		for _, p := range points {
			isCovered[p] = true
		}
	}
	return outer, len(outer) > 0 && len(isCovered) == len(onOutline), err
}
