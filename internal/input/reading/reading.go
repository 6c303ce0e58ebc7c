// Package reading owns what the readers of tables and maps share while they read one file: the scenario's filter, the
// warnings, and the limits on input. It knows no file format.
package reading

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/input/textenc"
)

// Options are the scenario's keys that apply to any input file.
type Options struct {
	Section  string // of the scenario, whose keys the advice names
	Encoding string
	Filter   Filter
	Exclude  Filter // drops a feature that satisfies any one property
}

// State is what the reading of one file has found so far. A feature is anything with properties, such as a row.
type State struct {
	Options
	Sheet             string // the one being read, if several are
	IsEncodingGuessed bool
	Warnings          []string
	Notes             []Note

	ValueCounts ValueCounts
	CountsAll   bool // and not only the values that a message needs
	Accepted    int
	rejected    int
	excluded    map[string]int // by the property that excluded them
}

// NewState starts the reading of a file.
func NewState(options Options) *State {
	return &State{Options: options, ValueCounts: ValueCounts{}, excluded: map[string]int{}}
}

// IsFiltered lets a reader save the work of decoding properties.
func (s *State) IsFiltered() bool { return len(s.Filter)+len(s.Exclude) > 0 }

// DecodeText guesses a code page that nothing names. Numbers are the same in all of them, so the guess is worth a
// warning only if it reaches an id.
func (s *State) DecodeText(data []byte) ([]byte, error) {
	isCodePage := textenc.IsNamed(s.Encoding) && !strings.HasPrefix(format.PlainName(s.Encoding), "utf")
	if isCodePage && textenc.IsSelfMarked(data) {
		s.Warn("%s.encoding has no effect, as the file marks itself as Unicode; remove it", s.Section)
	}
	text, isGuessed, err := textenc.DecodeOrGuess(data, s.Encoding)
	if err != nil {
		return nil, fmt.Errorf("%w; set %s.encoding", err, s.Section)
	}
	s.IsEncodingGuessed = s.IsEncodingGuessed || isGuessed
	return text, nil
}

// IsGuessed reports an id that depends on a guessed code page.
func (s *State) IsGuessed(id string) bool {
	return s.IsEncodingGuessed && utf8.RuneCountInString(id) != len(id)
}

// The limits on the structure of a file. Each is checked before the memory that it guards is allocated.
const (
	MaxNesting    = 64      // of JSON, XML and WKT
	MaxProperties = 100_000 // of a feature, or columns of a table
)

// The errors for those limits.
var (
	ErrNesting    = fmt.Errorf("nested deeper than the limit of %d levels; export the file again", MaxNesting)
	ErrProperties = fmt.Errorf("more than the limit of %d properties or columns; drop those that are not needed",
		MaxProperties)
)

// TooMany is the error for any other limit.
func TooMany(limit int, what string) error {
	return fmt.Errorf("more than the limit of %d %s; export a smaller part", limit, what)
}

// ErrorAt puts a place in the file before an error. It returns nil if there is no error.
func ErrorAt(place string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", place, err)
}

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
	shown := lists.Map(names[:min(len(names), most)], format.Shorten)
	if len(names) > most {
		shown = append(shown, "…")
	}
	return strings.Join(shown, ", ")
}
