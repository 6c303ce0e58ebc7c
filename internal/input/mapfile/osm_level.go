package mapfile

import (
	"slices"
	"strconv"

	"thetanet/internal/input/reading"
)

// isLevelRelation reports a relation that lists the rooms and the outer wall of one floor.
func isLevelRelation(e *osmElement) bool {
	return e.kind == "relation" && e.tags.value("type") == "level" && e.tags.tag("level") != ""
}

// applyLevelRelations gives ways the levels of the relations that hold them, and adds each floor's outer wall.
func (d *osmData) applyLevelRelations() {
	chosen := map[int64]int{}
	for i, e := range d.chosen {
		if e.kind == "way" {
			chosen[e.id] = i
		}
	}
	for _, level := range slices.DeleteFunc(d.levels, func(e osmElement) bool { return !d.isCurrent(&e) }) {
		for _, member := range level.members {
			_, isChosen := chosen[member.way]
			if !isChosen && member.isShell && d.addShell(member) {
				chosen[member.way] = len(d.chosen) - 1
				isChosen = true
			}
			if isChosen {
				d.chosen[chosen[member.way]].tags.add(relationLevelKey, level.tags.tag("level"))
			}
		}
	}
}

// addShell chooses a way that only its role marks as a wall, and reports whether it did.
func (d *osmData) addShell(member osmMember) bool {
	way, isFound := newest(d.ways, member.way)
	tags := properties{{Key: "id", Value: strconv.FormatInt(member.way, 10)}}
	if !isFound || len(d.c.Filter) > 0 || d.excluded[member.way] || d.c.Excludes(tags) {
		return false
	}
	tags.add("indoor", "wall")
	d.chosen = append(d.chosen, osmElement{kind: "way", osmRevision: way.osmRevision, path: way.osmPath, tags: tags})
	return true
}

// isShell reports the outer wall of a floor in a file that osmtogeojson has converted.
func isShell(p properties) bool {
	return slices.Contains(p, reading.Property{Key: "relations.role", Value: "shell"})
}
