package spatial

// Groups are disjoint sets of the numbers from 0, which can be joined.
type Groups []int32

// NewGroups puts each number in a group of its own.
func NewGroups(count int) Groups {
	g := make(Groups, count)
	for i := range g {
		g[i] = int32(i)
	}
	return g
}

// Of names a number's group by its least member.
func (g Groups) Of(i int32) int32 {
	for g[i] != i {
		g[i] = g[g[i]]
		i = g[i]
	}
	return i
}

// Join makes one group of two numbers', and reports whether they were apart.
func (g Groups) Join(a, b int32) bool {
	a, b = g.Of(a), g.Of(b)
	g[max(a, b)] = min(a, b)
	return a != b
}

// Labels gives every number's group, in a list that many goroutines may read.
func (g Groups) Labels() []int32 {
	labels := make([]int32, len(g))
	for i := range labels {
		labels[i] = g.Of(int32(i))
	}
	return labels
}
