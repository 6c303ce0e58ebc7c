package reading

import (
	"fmt"
	"slices"
	"strings"

	"thetanet/internal/base/format"
)

// WarningKind is the text of a warning that counts its occurrences. Its first <noun> stands for that count with the
// noun, so that "skipped <row> of totals" becomes "skipped 2 rows of totals".
type WarningKind string

// Note is a kind of warning, with the places where it occurred.
type Note struct {
	Kind   WarningKind
	places format.Tally
}

func (n Note) String() string {
	before, rest, _ := strings.Cut(string(n.Kind), "<")
	noun, after, _ := strings.Cut(rest, ">")
	return before + n.places.Of(noun) + after + ": " + n.places.String()
}

// Note counts one occurrence of a kind of warning.
func (s *State) Note(kind WarningKind, place string) {
	i := slices.IndexFunc(s.Notes, func(n Note) bool { return n.Kind == kind })
	if i < 0 {
		i = len(s.Notes)
		s.Notes = append(s.Notes, Note{Kind: kind})
	}
	s.Notes[i].places.Add(s.InSheet(place))
}

// Warn adds a warning, unless it has been given already.
func (s *State) Warn(layout string, args ...any) {
	if warning := fmt.Sprintf(layout, args...); !slices.Contains(s.Warnings, warning) {
		s.Warnings = append(s.Warnings, warning)
	}
}

// InSheet adds the sheet to a place, where several are read.
func (s *State) InSheet(place string) string {
	if s.Sheet == "" {
		return place
	}
	return place + " of " + s.Sheet
}

// List names more things than a Tally does, for a user who must choose among them.
func List(names []string) string {
	const most = 20
	if len(names) == 0 {
		return "none"
	}
	var shown []string
	for _, name := range names[:min(len(names), most)] {
		shown = append(shown, format.Shorten(name))
	}
	if len(names) > most {
		shown = append(shown, "…")
	}
	return strings.Join(shown, ", ")
}
