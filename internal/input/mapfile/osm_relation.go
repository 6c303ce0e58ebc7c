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
	polygons, faults, err := d.assemble(relation)
	if err != nil {
		return err
	}
	for _, fault := range faults {
		d.c.Note(fault, name)
	}
	return d.c.addPolygons(name, polygons, relation.tags)
}

// assemble joins a relation's ways into rings, and nests them by where they
// lie. Roles are often wrong, so they decide only what can be saved of a broken one.
func (d *osmData) assemble(relation *osmElement) (polygons [][][]Point, faults []reading.WarningKind, err error) {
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
		faults = append(faults, brokenHole)
	}
	polygons = nestRings(rings)
	if hasStrayHole(rings, outers) {
		faults = append(faults, strayHole)
	}
	return polygons, faults, nil
}

func isMissingLine(line []Point) bool { return line == nil }

func isOpen(line []Point) bool { return line == nil || line[0] != line[len(line)-1] }

// linesOf gives nil for a member that is not all there. A ring that is listed twice counts once.
func (d *osmData) linesOf(members []osmMember) (outers, inners [][]Point, err error) {
	seen := map[string]bool{}
	for _, member := range members {
		line := d.resolve(osmPath{spots: member.spots})
		if way, found := newest(d.ways, member.way); line == nil && found {
			line = d.resolve(way.osmPath)
		}
		if err := d.hold(len(line)); err != nil {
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
