package scenario

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"gopkg.in/yaml.v3"
)

// yaml.v3 scans YAML 1.1, which unlike YAML 1.2 is not a superset of JSON. This file
// rewrites a text into what it can scan, and keeps every value on its line.

var (
	prologue      = regexp.MustCompile(`\A(?:(?:[ \t]*(?:#.*)?|%.*|\.\.\.(?:[ \t].*)?)\n)+`)
	prologueLine  = regexp.MustCompile(`(?m)^(?:%YAML[ \t]+1\.\d+|%\S*|\.\.\.)`)
	tabAfterDash  = regexp.MustCompile(`(?m)^( *-)\t`)
	colonOnItsOwn = regexp.MustCompile(`"( *\n\s*):`)
	surrogatePair = regexp.MustCompile(`^\\u[dD][89abAB][[:xdigit:]]{2}\\u[dD][c-fC-F][[:xdigit:]]{2}`)
)

// withYAML11Layout changes the directives and white space that only YAML 1.2 allows.
func withYAML11Layout(text string) string {
	if json.Valid([]byte(text)) {
		// No string of JSON holds a tab or a line end.
		return colonOnItsOwn.ReplaceAllString(strings.ReplaceAll(text, "\t", " "), `":$1`)
	}
	if strings.Contains(text, "-\t") {
		text = tabAfterDash.ReplaceAllString(text, "$1 ")
	}
	head := prologue.FindString(text)
	body := text[len(head):]
	return prologueLine.ReplaceAllStringFunc(head, func(start string) string {
		switch {
		case strings.HasPrefix(start, "%YAML") && start != "%YAML":
			return "%YAML 1.1"
		case start == "%YAML" || start == "%TAG":
			return start
		case start == "..." || strings.HasPrefix(body, "---"):
			return "#" // section 6.8 of YAML 1.2 says to ignore other directives
		}
		return start
	}) + body
}

// placeholders are plain words that carry pieces of a text past yaml.v3. What a piece means
// depends on the quotes around it, and those are known only once the text is parsed.
type placeholders struct {
	// mark comes from the text's hash, so that the text cannot contain it.
	mark    string
	pieces  []string
	numbers map[string]int
}

// withPlaceholders replaces each piece that yaml.v3 would refuse or misread. It stops once over maxScannedBytes.
func withPlaceholders(text string) (string, *placeholders) {
	sum := sha256.Sum256([]byte(text))
	s := &placeholders{mark: fmt.Sprintf("z%x", sum[:5]), numbers: map[string]int{}}
	var out strings.Builder
	previous, inAnchor := ' ', false
	for rest := text; rest != "" && out.Len() <= maxScannedBytes; {
		r, size := utf8.DecodeRuneInString(rest)
		var isUnsupported bool
		switch r {
		case '\\':
			size, isUnsupported = escapeAt(rest)
		case '?': // only on its own does it start a key
			isUnsupported = !startsToken(previous) || len(rest) > 1 && !strings.ContainsRune(" \t\n", rune(rest[1]))
		default:
			isUnsupported = isYAML11LineEnd(r) || needsQuotes(r) || inAnchor && isNewInAnchor(r)
		}
		if isUnsupported {
			out.WriteString(s.wordFor(rest[:size]))
		} else {
			out.WriteString(rest[:size])
		}
		inAnchor = (r == '&' || r == '*') && startsToken(previous) || inAnchor && !startsToken(r)
		previous = r
		rest = rest[size:]
	}
	return out.String(), s
}

// escapeAt returns the length of the escape that starts a text, and whether YAML 1.1 lacks it.
func escapeAt(text string) (size int, isUnsupported bool) {
	if pair := surrogatePair.FindString(text); pair != "" {
		return len(pair), true
	}
	if strings.HasPrefix(text, `\/`) || strings.HasPrefix(text, `\\`) {
		return 2, text[1] == '/'
	}
	return 1, false
}

func startsToken(after rune) bool { return strings.ContainsRune(" \t\n[]{},", after) }

// isYAML11LineEnd finds what ends a line in YAML 1.1, and is text in YAML 1.2.
func isYAML11LineEnd(r rune) bool { return r == '\u0085' || r == '\u2028' || r == '\u2029' }

// needsQuotes finds what YAML 1.2 allows, for the sake of JSON, in quoted text alone.
func needsQuotes(r rune) bool {
	return r >= '\x7f' && r <= '\u009f' && !isYAML11LineEnd(r) || r == '\ufffe' || r == '\uffff'
}

func isNewInAnchor(r rune) bool {
	return r == '.' || r == '/' || r == '+' || r > unicode.MaxASCII && unicode.IsLetter(r)
}

func (s *placeholders) wordFor(piece string) string {
	number, isKnown := s.numbers[piece]
	if !isKnown {
		number = len(s.pieces)
		s.numbers[piece] = number
		s.pieces = append(s.pieces, piece)
	}
	return s.mark + strconv.Itoa(number) + "z"
}

// original puts the pieces back into a text. Between double quotes, escapes are read.
func (s *placeholders) original(text string, readsEscapes bool) string {
	var out strings.Builder
	for {
		before, after, found := strings.Cut(text, s.mark)
		out.WriteString(before)
		if !found {
			return out.String()
		}
		var digits string
		digits, text, _ = strings.Cut(after, "z")
		number, _ := strconv.Atoi(digits) // wordFor wrote them
		piece := s.pieces[number]
		if readsEscapes && piece[0] == '\\' {
			_ = json.Unmarshal([]byte(`"`+piece+`"`), &piece) // escapeAt picks only those of JSON
		}
		out.WriteString(piece)
	}
}

// restore returns a parsed tree the values that YAML 1.2 would have read.
func (s *placeholders) restore(n *yaml.Node) error {
	if len(s.pieces) > 0 {
		n.Value = s.original(n.Value, n.Style&yaml.DoubleQuotedStyle != 0)
		n.Tag = s.original(n.Tag, false)
		isQuoted := n.Style&(yaml.DoubleQuotedStyle|yaml.SingleQuotedStyle) != 0
		if !isQuoted && strings.ContainsFunc(n.Value, needsQuotes) {
			return fmt.Errorf("line %d: control characters are not allowed", n.Line)
		}
	}
	for i, child := range n.Content {
		if err := s.restore(child); err != nil {
			return err
		}
		// In {radio:, seed: 2}, yaml.v3 takes the first colon as part of the key.
		isFlowKey := n.Kind == yaml.MappingNode && n.Style&yaml.FlowStyle != 0 && i%2 == 0
		if isFlowKey && child.Style == 0 && isNull(n.Content[i+1]) {
			child.Value = strings.TrimSuffix(child.Value, ":")
		}
	}
	return nil
}
