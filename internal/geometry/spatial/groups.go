package spatial

// Groups are disjoint sets of the numbers from 0, which can be joined.
type Groups[T ~int32] []T

// NewGroups puts each number in a group of its own.
func NewGroups[T ~int32](count int) Groups[T] {
	g := make(Groups[T], count)
	for i := range g {
		g[i] = T(i)
	}
	return g
}

// Of names a number's group by its least member.
func (g Groups[T]) Of(i T) T {
	for g[i] != i {
		g[i] = g[g[i]]
		i = g[i]
	}
	return i
}

// Join makes one group of two numbers', and reports whether they were apart.
func (g Groups[T]) Join(a, b T) bool {
	a, b = g.Of(a), g.Of(b)
	g[max(a, b)] = min(a, b)
	return a != b
}

// Labels gives every number's group, in a list that many goroutines may read.
func (g Groups[T]) Labels() []T {
	labels := make([]T, len(g))
	for i := range labels {
		labels[i] = g.Of(T(i))
	}
	return labels
}

// Commonest returns the label that the most numbers have, and how many have it.
func Commonest[T ~int32](labels []T) (label T, count int) {
	counts := make([]int, len(labels))
	for _, l := range labels {
		counts[l]++
		if counts[l] > count {
			label, count = l, counts[l]
		}
	}
	return label, count
}
