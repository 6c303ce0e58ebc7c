package scenario

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"

	"pgregory.net/rapid"

	"thetanet/internal/testkit/seeded"
)

const jsonNodes = `"nodes":{"grid":{"columns":2,"rows":2,"spacing":10}}`

func TestYAML12AndJSONAreRead(t *testing.T) {
	inJSON := func(member string) string { return "{" + member + "," + jsonNodes + "}" }
	for text, name := range map[string]string{
		inJSON(`"name":"a\/b"`):                        "a/b",
		inJSON(`"name": "a\ud83d\ude00"`):              "a😀",
		inJSON(`"name":"a\\/b\\\/\\ud83d"`):            `a\/b\/\ud83d`,
		inJSON("\"name\"\n\t:\n\"a\""):                 "a",
		"\t" + inJSON(`"name":"a"`) + "\n\t":           "a",
		inJSON("\"name\":\"a\x7f\u0090\uffff\""):       "a\x7f\u0090\uffff",
		inJSON("\"name\":\"a\u0085b \u2028 c\""):       "a\u0085b \u2028 c",
		inJSON("radio:, name: a"):                      "a",
		inJSON("name: why?not?"):                       "why?not?",
		"%YAML 1.2\n---\nname: a\n" + twoNodes:         "a",
		"# c\n%YAML 1.2 # d\n%NEW x\n---\n" + twoNodes: "s",
		"...\nname: a\n" + twoNodes:                    "a",
		`name: "a\/b" # "\/` + "\n" + twoNodes:         "a/b",
		`name: 'a\/b\ud83d\ude00'` + "\n" + twoNodes:   `a\/b\ud83d\ude00`,
		`name: a\/b *c.d` + "\n" + twoNodes:            `a\/b *c.d`,
		"name: |-\n  \"a\\/b\"\n" + twoNodes:           `"a\/b"`,
		"? name\n: a\n" + twoNodes:                     "a",
		"# pasted\u2028name: a\n" + twoNodes:           "s",
		"measure:\n-\tshortest\n" + twoNodes:           "s",

		"traffic: {sink: &größe.1 a}\nname: *größe.1\n" + twoNodes: "a",
	} {
		s, err := parse(t, text)
		if err != nil {
			t.Errorf("%q: %v", text, err)
			continue
		}
		wantEqual(t, s.Name, name)
		checkRoundTrip(t, s)
	}
	wantEqual(t, mustParse(t, "seed: 0x1F").Seed, 31)
	wantEqual(t, mustParse(t, "topology: {max_link: 0o17}").Topology.MaxLink, 15)
	wantEqual(t, mustParse(t, "", `name="a\/b"`).Name, "a/b")
}

func TestRewritingKeepsLinesAndWordsOfFaults(t *testing.T) {
	for text, want := range map[string]string{
		"%YAML 1.2\n---\nsead: 1\n" + twoNodes:              `s.yaml:3: unknown key "sead"`,
		"{\"name\"\n:\"a\",\n\"sead\":1," + jsonNodes + "}": `s.yaml:3: unknown key "sead"`,
		"%YAML 2.0\n---\n" + twoNodes:                       `s.yaml:1: *YAML 1.2`,
		"seed: 1\nname: *a.b\n":                             `s.yaml:2: *unknown anchor 'a.b'`,
		"seed: 1\nname: a\x7f\n":                            `s.yaml:2: *control character`,
		"seed: 1\nname: a\u2028\n":                          `s.yaml:2: *invisible space (U+2028)`,
		`name: "\ud83d"`:                                    `s.yaml:1: *half of a surrogate pair`,
	} {
		_, err := parse(t, text)
		wantErrors(t, err, want)
	}
}

// encoding/json is the twin: whatever way JSON spells a text, both must read the same.
func TestAnyJSONTextIsReadAsJSONReadsIt(t *testing.T) {
	runes := rapid.OneOf(rapid.Rune(), rapid.RuneFrom([]rune("\\/\"'?*&.:# u\u0085\u2028\x7f😀")))
	seeded.Check(t, func(t *rapid.T) {
		var spelt strings.Builder
		for _, r := range rapid.SliceOf(runes).Draw(t, "name") {
			switch {
			case r < ' ' || rapid.IntRange(0, 3).Draw(t, "by number") == 0:
				for _, unit := range utf16.Encode([]rune{r}) {
					fmt.Fprintf(&spelt, `\u%04x`, unit)
				}
			case strings.ContainsRune(`\/"`, r):
				spelt.WriteString(`\` + string(r))
			default:
				spelt.WriteRune(r)
			}
		}
		text := []byte(`{"name":"` + spelt.String() + `",` + jsonNodes + "}")
		var want struct{ Name string }
		if err := json.Unmarshal(text, &want); err != nil {
			t.Fatal(err)
		}
		if s, err := Parse(text, "s.json", "."); err != nil || s.Name != want.Name {
			t.Fatalf("%s gives %+v, %v", text, s, err)
		}
	})
}
