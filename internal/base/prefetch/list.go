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
	// mostLines is about as many as a processor can wait for at once.
	mostLines = 16
)

// Add notes an object. It leaves out one that is empty, too far from the first, or one too many.
func (l *List) Add(from Address, bytes int) {
	if from == 0 || bytes == 0 || l.length == listLength {
		return
	}
	if l.length == 0 {
		l.origin = from - from%LineBytes
	}
	first, last := from/LineBytes, (from+Address(bytes)-1)/LineBytes
	if start := int64(first) - int64(l.origin/LineBytes); math.MinInt32 <= start && start <= math.MaxInt32 {
		l.starts[l.length], l.lines[l.length] = int32(start), uint8(min(last-first+1, mostLines))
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
