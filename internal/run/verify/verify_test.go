package verify_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"thetanet/internal/input/scenario"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/routing"
	"thetanet/internal/run"
	"thetanet/internal/run/verify"
)

// The first two messages arrive in three hops. The third makes two, and its last frame finds the destination dead.
const line = `
nodes: {grid: {columns: 4, rows: 1, spacing: 10}}
routing: {algorithm: greedy}
traffic: {pairs: [[g0, g3]], messages: 3}
failures: {list: [{node: g3, at: 1500ms}], forget_after: 9}
output: {report: false}
`

func runOf(t *testing.T, text string) (dir, log string) {
	t.Helper()
	s, err := scenario.Parse([]byte(text), "s.yaml", ".")
	if err != nil {
		t.Fatal(err)
	}
	prepared, err := run.Prepare(s, nil)
	if err != nil {
		t.Fatal(err)
	}
	dir = t.TempDir()
	if _, err := prepared.Execute(t.Context(), run.Options{Out: dir}); err != nil {
		t.Fatal(err)
	}
	written, err := os.ReadFile(filepath.Join(dir, runfolder.JourneysFile))
	if err != nil {
		t.Fatal(err)
	}
	return dir, string(written)
}

func TestEachKindOfTamperingIsNoticed(t *testing.T) {
	dir, log := runOf(t, line)
	if verdict, err := verify.Folder(dir, "", routing.BuiltIn); err != nil || verdict.Differences > 0 || verdict.Hops != 9 || verdict.Messages != 3 {
		t.Fatalf("the true log gives %+v, %v", verdict, err)
	}
	firstID := regexp.MustCompile(`"message_id":"[^"]+"`).FindString(log)
	for name, c := range map[string]struct{ pattern, with, want string }{
		"most hops and all outcomes": {`.*("event":"(deliver|drop|lose|done)"|"event":"hop".*"from":"g[12]").*\n`, "", "has no end"},
		"a whole message":            {`.*` + firstID + `.*\n`, "", "whose outcome is missing from the log"},
		"the last message":           {`.*"time":2.*\n`, "", "whose outcome is missing from the log"},
		"an outcome":                 {`.*"event":"drop".*\n`, "", "has 0 outcomes"},
		"a hop on the way":           {`.*"event":"hop".*"from":"g1".*\n`, "", "no earlier hop brought this header"},
		"the last hop":               {`.*"event":"hop","time":0.*"from":"g2".*\n`, "", "do not lead to a deliver"},
		"the hop that failed":        {`.*"event":"hop","time":2.*"from":"g2".*\n`, "", "is lost, and none was sent"},
		"the loss":                   {`.*"event":"lose".*\n`, "", "do not lead to a drop"},
		"a reason":                   {`("event":"drop".*)no_ack`, "${1}stuck", "end as no_ack"},
		"a rule's name":              {`"rule":"greedy"`, `"rule":"cone"`, "by rule cone; deciding again"},
		"a receiver":                 {`"from":"g1","to":"g2"`, `"from":"g1","to":"g0"`, `deciding again gives "g2"`},
		"a header":                   {`"hops":1`, `"hops":0`, "no earlier hop brought this header"},
	} {
		tampered := regexp.MustCompile(c.pattern).ReplaceAllString(log, c.with)
		if err := os.WriteFile(filepath.Join(dir, runfolder.JourneysFile), []byte(tampered), 0o666); err != nil {
			t.Fatal(err)
		}
		verdict, err := verify.Folder(dir, "", routing.BuiltIn)
		if err != nil || !strings.Contains(strings.Join(verdict.First, "\n"), c.want) {
			t.Errorf("%s: got %+v, %v", name, verdict, err)
		}
	}
}

func TestASampleAndAFloodSayWhatIsNotChecked(t *testing.T) {
	dir, _ := runOf(t, "nodes: {grid: {columns: 3, rows: 3, spacing: 10}}\nrouting: {algorithm: flood}\ntopology: {max_link: 6}\n"+
		"traffic: {messages: 30}\noutput: {journeys: 5, report: false}")
	if verdict, err := verify.Folder(dir, "", routing.BuiltIn); err != nil || verdict.Differences > 0 || verdict.Messages != 5 || len(verdict.Unchecked) != 2 {
		t.Errorf("got %+v, %v", verdict, err)
	}
}
