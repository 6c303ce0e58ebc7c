// Package testrun makes real run folders for the tests of what reads them. Only tests import it.
package testrun

import (
	"os"
	"path/filepath"
	"testing"

	"thetanet/internal/input/scenario"
	"thetanet/internal/record/journey"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/run"
)

// Hostile is a scenario whose names would run or break a page that took them for markup.
const Hostile = `
name: '</title></script><b>x{{.}}'
nodes:
  list:
    - {id: '</script><b>x', x: 0, y: 0}
    - {id: '"><img src=x onerror=alert(1)>&amp;]]>', x: 10, y: 1}
    - {id: '<!--&step=1#%s', x: 20, y: 0}
traffic: {pairs: [['</script><b>x', '<!--&step=1#%s']], messages: 1}
`

// Fenced has a free triangle a, b, c, and a lane from b to the user's relay, which a wall hides from c.
const Fenced = `
nodes: {list: [{id: a, x: 0, y: 0}, {id: b, x: 20, y: 0}, {id: c, x: 20, y: 20}]}
relays: {list: [{id: lamp, x: 40, y: 0}]}
obstacles: {walls: [[[25, 5], [35, 15]]]}
topology: {graph: fenced-theta6, range: 30}
traffic: {pairs: [[a, b]], messages: 1}
`

// Repaired has a square of fences around the node hub. Its corner ne dies, and a repair makes hub a fence's end.
const Repaired = `
nodes:
  list:
    - {id: sw, x: 0, y: 0}
    - {id: se, x: 20, y: 0}
    - {id: ne, x: 20, y: 20}
    - {id: nw, x: 0, y: 20}
    - {id: hub, x: 11, y: 11}
topology: {graph: fenced-theta6, range: 21}
traffic: {pairs: [[se, nw]], messages: 2, interval: 1m}
failures: {list: [{node: ne, at: 10s}], repair: 10s}
`

// Check ends a test at an error.
func Check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Make runs a scenario, changed as by --set, and gives its folder.
func Make(t testing.TB, yaml string, sets ...string) string {
	t.Helper()
	var overrides []scenario.Override
	for _, set := range sets {
		override, err := scenario.ParseOverride(set)
		Check(t, err)
		overrides = append(overrides, override)
	}
	s, err := scenario.Parse([]byte(yaml), "test.yaml", ".", overrides...)
	Check(t, err)
	prepared, err := run.Prepare(s, nil)
	Check(t, err)
	dir := t.TempDir()
	_, err = prepared.Execute(t.Context(), run.Options{Out: dir})
	Check(t, err)
	return dir
}

// Read gives the text of a file in a folder.
func Read(t testing.TB, dir, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, name))
	Check(t, err)
	return string(text)
}

// Write replaces a file in a folder.
func Write(t testing.TB, dir, name, text string) {
	t.Helper()
	Check(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
}

// Messages gives the rows of a folder's messages.csv.
func Messages(t testing.TB, dir string) (all []runfolder.Message) {
	t.Helper()
	Check(t, runfolder.ReadMessages(dir, func(m runfolder.Message) { all = append(all, m) }))
	return all
}

// Entries gives a folder's log by message. Those of the network have the empty id.
func Entries(t testing.TB, dir string) map[string][]journey.Entry {
	t.Helper()
	log, err := journey.Open(dir)
	Check(t, err)
	all := map[string][]journey.Entry{}
	Check(t, log.Scan(nil, func(e *journey.Entry) error {
		all[e.MessageID] = append(all[e.MessageID], *e)
		return nil
	}))
	return all
}
