package report

import "thetanet/internal/export/layout"

// mapTables is what can be read of the map before the journeys are known, and so beside them.
type mapTables struct {
	outlines      []layout.Outline
	isCornerRelay []bool
	outlinesErr   error

	activity    layout.Activity
	activityErr error

	// eachLink visits the rows of the links' table.
	eachLink func(visit func(a, b int)) error
}

func readMapTables(dir string, nodes *layout.Nodes, room budget) (t mapTables) {
	t.outlines, t.isCornerRelay, t.outlinesErr = nodes.ReadOutlines(dir)
	t.activity, t.activityErr = nodes.ReadActivity(dir)
	// The links of a network that may be cropped are left on disk, as they may be very many.
	t.eachLink = func(visit func(a, b int)) error { return nodes.ReadLinks(dir, visit) }
	if len(nodes.List) > room.nodes {
		return t
	}
	var links [][2]int32
	err := t.eachLink(func(a, b int) {
		if len(links) <= room.links {
			links = append(links, [2]int32{int32(a), int32(b)})
		}
	})
	if len(links) <= room.links {
		t.eachLink = func(visit func(a, b int)) error {
			for _, link := range links {
				visit(int(link[0]), int(link[1]))
			}
			return err
		}
	}
	return t
}
