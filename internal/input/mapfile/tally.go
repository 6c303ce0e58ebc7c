package mapfile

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
	if t.Count++; t.Count <= namesShown {
		t.names = append(t.names, shorten(name))
	}
}

// String gives "a, b, c, d, e and 2 more".
func (t *Tally) String() string {
	names := strings.Join(t.names, ", ")
	if more := t.Count - len(t.names); more > 0 {
		return fmt.Sprintf("%s and %d more", names, more)
	}
	return names
}

// Of gives the count with a noun, such as "1 ring" or "2 rings".
func (t *Tally) Of(noun string) string { return counted(t.Count, noun) }

func counted(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}

// shorten makes text from a file fit to print: brief, and free of terminal escapes.
func shorten(text string) string {
	const longest = 60
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "…"
	}
	return Printable(text)
}

// Printable replaces control characters and bytes that are not UTF-8 with "_".
func Printable(text string) string {
	for i := range len(text) {
		if text[i] < ' ' || text[i] > '~' {
			return strings.Map(printableRune, strings.ToValidUTF8(text, "_"))
		}
	}
	return text
}

func printableRune(r rune) rune {
	if r < ' ' || (r >= 0x7f && r <= 0x9f) || r == '\u2028' || r == '\u2029' {
		return '_'
	}
	return r
}
