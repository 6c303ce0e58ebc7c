package scenario

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"thetanet/internal/base/format"
)

// Nearest returns the valid word that is most like word, or "" when none is close.
// Case is ignored, and of equally close words the first wins.
func Nearest(word string, valid []string) string {
	typed := []rune(strings.ToLower(word))
	allowed := max(1, (len(typed)+1)/3)
	best := ""
	bestDistance := allowed + 2
	for _, candidate := range valid {
		lower := strings.ToLower(candidate)
		letters := []rune(lower)
		distance := bestDistance
		if max(len(letters)-len(typed), len(typed)-len(letters)) <= allowed {
			if edits := editDistance(typed, letters); edits <= allowed && (edits < len(typed) || edits == 0) {
				distance = edits
			}
		}
		// An abbreviation, or a word with a suffix, ranks after any misspelling.
		sharesPrefix := strings.HasPrefix(lower, string(typed)) || strings.HasPrefix(string(typed), lower)
		if min(len(typed), len(letters)) >= 3 && sharesPrefix {
			distance = min(distance, allowed+1)
		}
		if distance < bestDistance {
			best, bestDistance = candidate, distance
		}
	}
	return best
}

// editDistance counts insertions, deletions, changes and swaps of adjacent letters.
func editDistance(a, b []rune) int {
	older, old := make([]int, len(b)+1), make([]int, len(b)+1)
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		copy(older, old)
		copy(old, row)
		row[0] = i + 1
		for j := range b {
			change := old[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}

// afterComma is what YAML makes of the end of {x: 1,5} or {battery: 2,500mAh}.
var afterComma = regexp.MustCompile(`^\d+ ?[\pL%]*$`)

// adviseOnKey says what to write in place of an unknown key, and gives the keys probably meant.
func adviseOnKey(name string, section reflect.Type, sectionKey string) (advice string, meant []string) {
	var siblings, names []string
	for _, f := range fieldsOf(section) {
		siblings = append(siblings, f.name)
	}
	keysNamed := map[string][]string{}
	walkKeys(scenarioType, "", func(key string, f field) {
		if within(key, "traffic.classes"+anyID) && slices.ContainsFunc(keysNamed[f.name], isOfTraffic) {
			return // traffic's own key is the likelier
		}
		names = append(names, f.name)
		keysNamed[f.name] = append(keysNamed[f.name], key)
	})
	sibling := Nearest(name, siblings)
	elsewhere := keysNamed[Nearest(name, names)]
	switch {
	case afterComma.MatchString(name):
		return "a comma ends a value here, so write numbers as 1.5 and 1000", nil
	case strings.ContainsAny(name, ":="):
		key := name[:strings.IndexAny(name, ":=")]
		return "write a colon and a space between a key and its value", []string{join(sectionKey, key)}
	case strings.Contains(name, "."):
		outer, inner, _ := strings.Cut(name, ".")
		advice = fmt.Sprintf("dotted keys are for --set and sweep.vary; here, write %s: {%s: …}", outer, inner)
		return advice, []string{join(sectionKey, outer)}
	case sibling != "" && keysNamed[name] == nil:
		return fmt.Sprintf("did you mean %q?", sibling), []string{join(sectionKey, sibling)}
	case len(elsewhere) == 1 && parent(elsewhere[0]) == "":
		return fmt.Sprintf("%s belongs at the top level, with no indentation", elsewhere[0]), elsewhere
	case len(elsewhere) > 0:
		return "it belongs in another section: did you mean " + format.Either(elsewhere) + "?", elsewhere
	}
	return "expected " + format.Either(siblings), nil
}

// adviseOnUnit keeps battery_mah: 2500 from being corrected to 2500 J.
func adviseOnUnit(name string, meant []string) string {
	if len(meant) == 0 {
		return ""
	}
	f, _ := fieldAt(meant[0])
	if f.unit == "" || f.unit == share || len(name) <= len(f.name) {
		return ""
	}
	return fmt.Sprintf(" (a bare number is in %s; write any other unit after the value)", f.unit)
}

func isOfTraffic(key string) bool { return parent(key) == "traffic" }
