package format

import "strings"

// Shorten makes text from a file fit to quote in a message: brief, and free of terminal escapes.
func Shorten(text string) string {
	const longest = 80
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
