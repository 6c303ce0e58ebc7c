// Package layout reads where things are in a run folder, for drawing them. Unlike
// runfolder.ReadNetwork it builds nothing to route on, and beside any error it
// gives what was whole. It knows nothing of how they are drawn.
package layout

import (
	"math"
	"slices"

	"thetanet/internal/geometry/plane"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/topology"
)

// Node is a row of nodes.csv.
type Node struct {
	ID   string
	At   scene.XY
	Kind topology.Kind
}

// Nodes is a run's nodes, in the order of their table.
type Nodes struct {
	List  []Node
	index map[string]int32
}

// Find gives a node's place in the list, or -1.
func (n *Nodes) Find(id string) int {
	if at, found := n.index[id]; found {
		return int(at)
	}
	return -1
}

// ReadNodes reads nodes.csv.
func ReadNodes(dir string) (*Nodes, error) {
	n := &Nodes{}
	err := runfolder.ReadTable(dir, runfolder.NodesFile, func(row *runfolder.Row) {
		kind := slices.Index(topology.KindNames[:], row.Text("kind"))
		if kind < 0 {
			row.Spoil("%q is no kind of node", row.Text("kind"))
		}
		if node := (Node{row.Text("id"), place(row, "x", "y"), topology.Kind(kind)}); !row.IsSpoilt() {
			n.List = append(n.List, node)
		}
	})
	n.makeIndex()
	return n, err
}

func (n *Nodes) makeIndex() {
	n.index = make(map[string]int32, len(n.List))
	for i, node := range n.List {
		n.index[node.ID] = int32(i)
	}
}

func place(row *runfolder.Row, x, y string) scene.XY {
	at := scene.XY{X: row.Number(x), Y: row.Number(y)}
	if max(math.Abs(at.X), math.Abs(at.Y)) > 1e3*plane.MaxCoordinate {
		row.Spoil("(%g, %g) is off any map", at.X, at.Y)
	}
	return at
}

// ReadLinks visits each radio hop of links.csv. It passes over those with an
// unknown end, so that a cut-off table of nodes loses only its own links.
func (n *Nodes) ReadLinks(dir string, visit func(a, b int)) error {
	return n.ReadPairs(dir, runfolder.LinksFile, visit)
}

// ReadPairs is ReadLinks for any table with the columns a and b.
func (n *Nodes) ReadPairs(dir, file string, visit func(a, b int)) error {
	return runfolder.ReadTable(dir, file, func(row *runfolder.Row) {
		if a, b := n.Find(row.Text("a")), n.Find(row.Text("b")); a >= 0 && b >= 0 && !row.IsSpoilt() {
			visit(a, b)
		}
	})
}
