package format

import (
	"strings"
	"unicode"
)

// Words splits a name into its runs of letters and digits, in lower case.
func Words(name string) []string {
	isMark := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	return strings.FieldsFunc(strings.ToLower(name), isMark)
}

// PlainName drops case and punctuation, so that "Node ID" is "nodeid".
func PlainName(name string) string { return strings.Join(Words(name), "") }
