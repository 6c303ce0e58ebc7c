package prefetch

import "math"

// List holds where some objects lie, in one line of the cache. The zero List is empty.
type List struct {
	origin Address
	// Each object takes so many lines, from so many lines past the origin.
	starts [listLength]int32
	lines  [listLength]uint8
	length uint8
}

const (
	listLength = 11
	// maxLines is about as many as a processor can wait for at once.
	maxLines = 16
)

// Add records an object, unless it is empty, it lies too far from the first, or the list is full.
func (l *List) Add(from Address, bytes int) {
	if from == 0 || bytes == 0 || l.length == listLength {
		return
	}
	if l.length == 0 {
		l.origin = from - from%LineBytes
	}
	first, last := from/LineBytes, (from+Address(bytes)-1)/LineBytes
	if start := int64(first) - int64(l.origin/LineBytes); math.MinInt32 <= start && start <= math.MaxInt32 {
		l.starts[l.length] = int32(start)
		l.lines[l.length] = uint8(min(last-first+1, maxLines))
		l.length++
	}
}

// Fetch starts to fetch them all, in their order, and does not wait.
func (l *List) Fetch() {
	for i := range min(l.length, listLength) {
		Lines(l.object(i))
	}
}

func (l *List) object(index uint8) (from Address, lines int) {
	return l.origin + Address(l.starts[index])*LineBytes, int(l.lines[index])
}
