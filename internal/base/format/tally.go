package format

import (
	"fmt"
	"strings"
)

// Tally counts things and keeps the names of the first few, for a message.
type Tally struct {
	Count int
	names []string
}

const namesShown = 5

// Add counts one more.
func (t *Tally) Add(name string) {
	t.Count++
	if t.Count <= namesShown {
		t.names = append(t.names, Shorten(name))
	}
}

// String returns "a, b, c, d, e and 2 more".
func (t *Tally) String() string {
	names := strings.Join(t.names, ", ")
	if more := t.Count - len(t.names); more > 0 {
		return fmt.Sprintf("%s and %d more", names, more)
	}
	return names
}

// Of returns the count with a noun, such as "1 ring" or "2 rings".
func (t *Tally) Of(noun string) string { return Counted(t.Count, noun) }
