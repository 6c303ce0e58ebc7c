package docs

import (
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"thetanet/internal/record/journey"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/testkit/testrun"
	"thetanet/protocol"
)

// network is a finished run, as its folder tells it.
type network struct {
	*testing.T
	dir   string
	nodes [][]string // id, x, y, kind
	at    map[string]xy
	links [][]string // a, b
}

func simulate(t *testing.T, scenario string, sets ...string) *network {
	t.Helper()
	n := &network{T: t, dir: testrun.Make(t, scenario, sets...), at: map[string]xy{}}
	n.nodes, n.links = n.rows("nodes.csv"), n.rows("links.csv")
	for _, node := range n.nodes {
		n.at[node[0]] = n.place(node[1:])
	}
	return n
}

func (n *network) rows(table string) [][]string {
	rows, err := csv.NewReader(strings.NewReader(testrun.Read(n, n.dir, table))).ReadAll()
	testrun.Check(n, err)
	return rows[1:]
}

func (n *network) place(cells []string) xy {
	x, err := strconv.ParseFloat(cells[0], 64)
	testrun.Check(n, err)
	y, err := strconv.ParseFloat(cells[1], 64)
	testrun.Check(n, err)
	return xy{x, y}
}

// point gives a node's place in millimetres, for the exact predicates.
func (n *network) point(id string) protocol.Point {
	return protocol.Point{X: int32(math.Round(1000 * n.at[id].x)), Y: int32(math.Round(1000 * n.at[id].y))}
}

func (n *network) neighbours(id string) (ids []string) {
	for _, link := range n.links {
		if end := slices.Index(link[:2], id); end >= 0 {
			ids = append(ids, link[1-end])
		}
	}
	return ids
}

// link gives the ends of a link that a picture is about to claim.
func (n *network) link(a, b string) []xy {
	if !slices.Contains(n.neighbours(a), b) {
		n.Fatalf("the run has no link from %s to %s", a, b)
	}
	return []xy{n.at[a], n.at[b]}
}

// closest gives the first of some nodes that a cone of apex meets, or "" if it holds none.
func (n *network) closest(apex string, cone int, among []string) (best string) {
	for _, id := range among {
		if id == apex || protocol.ConeOf(n.point(apex), n.point(id)) != cone {
			continue
		}
		if best == "" || protocol.CompareDepths(cone, n.point(id), n.point(best)) < 0 {
			best = id
		}
	}
	return best
}

func (n *network) ids() (ids []string) {
	for _, node := range n.nodes {
		ids = append(ids, node[0])
	}
	return ids
}

// journey gives the run's first message and its hops.
func (n *network) journey() (message runfolder.Message, hops []journey.Entry) {
	message = testrun.Messages(n, n.dir)[0]
	entries := testrun.Entries(n, n.dir)[message.ID]
	return message, slices.DeleteFunc(entries, func(e journey.Entry) bool { return e.Event != "hop" })
}

// rings joins edges end to end.
func rings(edges [][2]xy) (all [][]xy) {
	for len(edges) > 0 {
		var ring []xy
		for next := 0; next >= 0; {
			edge := edges[next]
			ring, edges = append(ring, edge[0]), slices.Delete(edges, next, next+1)
			next = slices.IndexFunc(edges, func(e [2]xy) bool { return e[0] == edge[1] })
		}
		all = append(all, ring)
	}
	return all
}

func (n *network) drawObstacles(c *canvas, style string) {
	var outlines [][2]xy
	for _, wall := range n.rows("walls.csv") {
		ends := [2]xy{n.place(wall[3:]), n.place(wall[5:])}
		if wall[2] == "true" {
			outlines = append(outlines, ends)
		} else {
			c.line(thinWall, ends[:]...)
		}
	}
	if len(outlines) > 0 {
		c.area(style, rings(outlines)...)
	}
}

func (n *network) drawLinks(c *canvas, style string) {
	for _, link := range n.links {
		c.line(style, n.at[link[0]], n.at[link[1]])
	}
}

// drawNodes draws those with the given ids, or else all.
func (n *network) drawNodes(c *canvas, style string, ids ...string) {
	for _, node := range n.nodes {
		shape := disc
		if node[3] == "relay" {
			shape = square
		}
		if len(ids) == 0 || slices.Contains(ids, node[0]) {
			c.mark(shape, style, n.at[node[0]])
		}
	}
}

// drawName marks a node, and writes its id at an offset in metres.
func (n *network) drawName(c *canvas, id string, offset xy) {
	c.mark(bigDisc, darkNode, n.at[id])
	c.label(id, n.at[id].plus(offset))
}
