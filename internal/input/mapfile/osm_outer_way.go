package mapfile

import "slices"

// isBareMultipolygon reports one in the style of before 2017, whose tags are on its outer ways.
func isBareMultipolygon(e *osmElement) bool {
	return e.kind == "relation" && e.tags.value("type") == "multipolygon" && classOf(e.tags) == untagged
}

// mergeOuterWays lets a multipolygon stand for the outer ways that repeat or hold its tags.
// As obstacles of their own they would fill its courtyards.
func (d *osmData) mergeOuterWays() error {
	ways := d.chosenMembers()
	if len(ways) == 0 {
		return nil
	}
	for _, relation := range d.bare {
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

// chosenMembers gives the chosen ways that are members of a multipolygon, by their ids.
func (d *osmData) chosenMembers() map[int64]osmElement {
	isMember := map[int64]bool{}
	for _, elements := range [][]osmElement{d.chosen, d.bare} {
		for i := range elements {
			for _, member := range elements[i].members {
				isMember[member.way] = true
			}
		}
	}
	ways := map[int64]osmElement{}
	for _, e := range d.chosen {
		if e.kind == "way" && isMember[e.id] {
			ways[e.id] = e
		}
	}
	return ways
}

// outerWaysOf gives the ways that are areas and lie on a relation's outlines, and whether they make up all of those.
func (d *osmData) outerWaysOf(relation *osmElement, ways map[int64]osmElement) ([]osmElement, bool, error) {
	var members, outer []osmElement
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
		if points == nil || isLine(&way, points) || isOffOutline {
			continue
		}
		outer = append(outer, way)
		for _, p := range points {
			isCovered[p] = true
		}
	}
	return outer, len(outer) > 0 && len(isCovered) == len(onOutline), err
}
