package format

import (
	"regexp"
	"strings"
)

var signedNumber = regexp.MustCompile(`^[+-](\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)

// EscapeCell puts an apostrophe before an id that a spreadsheet would take for a
// formula. It does no CSV quoting.
func EscapeCell(id string) string {
	if needsEscape(id) {
		return "'" + id
	}
	return id
}

// UnescapeCell undoes EscapeCell, for every string.
func UnescapeCell(cell string) string {
	if strings.HasPrefix(cell, "'") && needsEscape(cell) {
		return cell[1:]
	}
	return cell
}

// needsEscape looks past leading apostrophes, so that the ids =a and '=a stay apart.
func needsEscape(id string) bool {
	id = strings.TrimLeft(id, "'")
	return id != "" && strings.IndexByte("=+-@\t\r", id[0]) >= 0 && !signedNumber.MatchString(id)
}

// IDCell escapes an id and quotes it, also where encoding/csv would not: one that starts like a comment, or holds
// another separator.
func IDCell(id string) string {
	cell := EscapeCell(id)
	if strings.ContainsAny(cell, `,;|"#/`) {
		return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
	}
	return cell
}
