package prefetch

// List holds where some objects lie, in one line of the cache. The zero List is empty.
type List struct {
	starts [listLength]Address
	lines  [listLength]uint8
	length uint8
}

const (
	listLength = 7
	// maxLines is about as many as a processor can wait for at once.
	maxLines = 16
)

// Add records an object, unless it is empty or the list is full.
func (l *List) Add(from Address, bytes int) {
	if from == 0 || bytes == 0 || l.length == listLength {
		return
	}
	first, last := from/LineBytes, (from+Address(bytes)-1)/LineBytes
	l.starts[l.length] = first * LineBytes
	l.lines[l.length] = uint8(min(last-first+1, maxLines))
	l.length++
}

// Fetch starts to fetch them all, in their order, and does not wait.
func (l *List) Fetch() {
	for i := range l.length {
		Lines(l.starts[i], int(l.lines[i]))
	}
}
