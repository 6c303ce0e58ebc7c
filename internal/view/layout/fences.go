package layout

import (
	"thetanet/internal/record/journey"
	"thetanet/internal/record/runfolder"
)

// Fence joins two nodes, and says which sides of A→B are solid. A lane is solid on both.
type Fence struct {
	A     int  `json:"a"`
	B     int  `json:"b"`
	Left  bool `json:"left"`
	Right bool `json:"right"`
}

// ReadFences visits each row of fences.csv. Like ReadPairs, it skips those with an unknown end.
func (n *Nodes) ReadFences(dir string, visit func(Fence)) error {
	return runfolder.ReadTable(dir, runfolder.FencesFile, func(row *runfolder.Row) {
		fence := Fence{n.Find(row.Text("a")), n.Find(row.Text("b")), row.Flag("left"), row.Flag("right")}
		if fence.A >= 0 && fence.B >= 0 && !row.IsRejected() {
			visit(fence)
		}
	})
}

// Adjacency is the links and the fences that end at one node. Each fence has that node for its A.
type Adjacency struct {
	Links  []int   `json:"links,omitempty"`
	Fences []Fence `json:"fences,omitempty"`
}

// AdjacencyOf returns what an entry of the log lists for a node, without the neighbours that are unknown.
func (n *Nodes) AdjacencyOf(node int, e *journey.Entry) (adjacency Adjacency) {
	for _, id := range e.Links {
		if neighbour := n.Find(id); neighbour >= 0 {
			adjacency.Links = append(adjacency.Links, neighbour)
		}
	}
	for _, fence := range e.Fences {
		if end := n.Find(fence.To); end >= 0 {
			adjacency.Fences = append(adjacency.Fences, Fence{node, end, fence.Left, fence.Right})
		}
	}
	return adjacency
}
