// Package graphs is the table of link graphs, with the properties by which other packages treat them.
// Nodes may import it, so it knows nothing of how a graph is built: package topology has that table.
package graphs

// Kind is a value of topology.graph. The zero value of each property claims nothing about the graph.
type Kind struct {
	Name string
	// Title is the name on a page, where that differs.
	Title string
	// Summary says what the graph is, as a phrase for the help of topology.graph.
	Summary string
	// Cones is the number of equal cones in which a node chooses its links, or 0.
	Cones int
	// HasPaperProofs is set where the paper's lemmas hold, on which the cone routers rest.
	HasPaperProofs bool
	// IsHalf is set where nodes choose links only in the odd cones.
	IsHalf bool
	// HasPlaneSubgraph is set where nodes can find a plane spanning subgraph locally, given a node at
	// every wall end. Elsewhere a router's header pays for loop detection.
	HasPlaneSubgraph bool
	// IsFenced is set where only usable pairs are linked, and fences stand in for the walls.
	IsFenced bool
	// IsDisk is set where all pairs in sight and within topology.range are linked.
	IsDisk bool
	// TakesRepeaters is set where topology.max_link may put repeaters along the long links.
	TakesRepeaters bool
	Hellos         HelloRule
}

// HelloRule is how nodes that send hellos come by their links.
type HelloRule uint8

const (
	MaskGivenLinks   HelloRule = iota // no node could work its links out, so it is given them
	ClosestInSubcone                  // it chooses the closest node that it hears in each subcone
	AllInRange                        // it takes every node that it hears within topology.range
)

// The names of the graphs.
const (
	Theta6       = "theta6"
	HalfTheta6   = "half-theta6"
	Range        = "range"
	FencedTheta6 = "fenced-theta6"
)

const (
	// Default is the graph of a scenario that names none.
	Default = Theta6
	// ForRealRadios is the graph of plans and of calibrated scenarios, and the one that messages advise.
	ForRealRadios = FencedTheta6
)

var kinds = []Kind{
	{
		Name: Theta6, Title: "Θ6", Cones: 6,
		Summary: "the constrained Θ6 graph, where each node links to the closest visible node " +
			"in each of six cones",
		HasPaperProofs: true, HasPlaneSubgraph: true, TakesRepeaters: true, Hellos: ClosestInSubcone,
	},
	{
		Name: HalfTheta6, Title: "half-Θ6", Cones: 6, IsHalf: true,
		Summary:        "the plane subgraph of Θ6 that uses every second cone",
		HasPaperProofs: true, HasPlaneSubgraph: true, TakesRepeaters: true, Hellos: ClosestInSubcone,
	},
	{
		Name: Range, IsDisk: true,
		Summary: "a disk graph (unit disk graph), which links all pairs in line of sight " +
			"and within topology.range",
		HasPlaneSubgraph: true, TakesRepeaters: true, Hellos: AllInRange,
	},
	{
		Name: FencedTheta6, Title: "fenced-Θ6", Cones: 6, IsFenced: true,
		Summary: "a fenced graph, which is Θ6 on only the links that the radio and topology.range allow, " +
			"with the links that bound the free space (fences) as constraints in place of the walls",
		HasPaperProofs: true, HasPlaneSubgraph: true,
	},
}

// Named looks a graph up; the caller must not change it. An unknown name, as a run folder may hold, has no properties.
func Named(name string) *Kind {
	for i := range kinds {
		if kinds[i].Name == name {
			return &kinds[i]
		}
	}
	return &Kind{Name: name}
}

// Names lists all the graphs.
func Names() []string { return NamesWhere(func(*Kind) bool { return true }) }

// NamesWhere lists the graphs that have a property.
func NamesWhere(has func(*Kind) bool) (names []string) {
	for i := range kinds {
		if has(&kinds[i]) {
			names = append(names, kinds[i].Name)
		}
	}
	return names
}

// RespectsRange reports whether topology.range limits the length of its links.
func (k *Kind) RespectsRange() bool { return k.IsDisk || k.IsFenced }
