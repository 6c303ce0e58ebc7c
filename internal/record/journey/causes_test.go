package journey_test

import (
	"regexp"
	"strings"
	"testing"

	"thetanet/internal/record/journey"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/testkit/testrun"
)

// In an open grid, the straight way from g12 to g0 leads through g8 and g4. g4 dies after the first message.
const deadOnTheLine = `
nodes: {grid: {columns: 4, rows: 4, spacing: 12}}
radio: {preset: cc2420}
traffic: {pairs: [[g12, g0]], messages: 6, interval: 5s}
failures: {list: [{node: g4, at: 2s}], forget_after: 1}
output: {report: false}
`

func tell(t *testing.T, dir string, m runfolder.Message) string {
	t.Helper()
	trace, err := journey.Find(dir, m.ID)
	testrun.Check(t, err)
	return trace.Text(nil)
}

func expectText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from\n%s", part, text)
		}
	}
}

func TestADetourNamesTheLinkThatWasGivenUp(t *testing.T) {
	for _, set := range []string{
		"seed=1", "topology.max_link=8",
		"routing.algorithm=gpsr", "routing.algorithm=greedy", "routing.algorithm=shortest",
	} {
		dir := testrun.Make(t, deadOnTheLine, set)
		var texts []string
		for _, m := range testrun.Messages(t, dir) {
			texts = append(texts, tell(t, dir, m))
		}
		all := strings.Join(texts, "\n")
		expectText(t, all, "this node has masked its link to g4, which stopped responding; ")
		if strings.Contains(all, "out of sight") || strings.Contains(texts[0], "masked") {
			t.Errorf("%s: a false cause is given in\n%s", set, all)
		}
	}
}

func TestLaterHopsOfADetourSayWhereItBegan(t *testing.T) {
	dir := testrun.Make(t, deadOnTheLine)
	expectText(t, tell(t, dir, testrun.Messages(t, dir)[5]),
		"the message left the direct route at g8, which had masked its link to g4; ")
}

func TestARepairedNodeHasGivenUpNothing(t *testing.T) {
	dir := testrun.Make(t, deadOnTheLine, "failures.repair=10s", "routing.algorithm=greedy")
	messages := testrun.Messages(t, dir)
	expectText(t, tell(t, dir, messages[1]), "has masked its link to g4")
	if text := tell(t, dir, messages[5]); strings.Contains(text, "has masked") {
		t.Errorf("after the repair it says\n%s", text)
	}
}

func TestAWallIsTheCauseWhereThereIsOne(t *testing.T) {
	dir := testrun.Make(t, `
nodes: {list: [{id: a, x: 0, y: 0}, {id: b, x: 20, y: 0}]}
obstacles: {walls: [[[10, -3], [10, 4]]]}
traffic: {pairs: [[a, b]], messages: 1}`)
	expectText(t, tell(t, dir, testrun.Messages(t, dir)[0]), "the target is out of sight of the source; of the links")
}

func TestAFailedHopHasNoNumber(t *testing.T) {
	dir := testrun.Make(t, deadOnTheLine)
	m := testrun.Messages(t, dir)[1]
	numbers := regexp.MustCompile(`(?m)^   (×|\d\.)`).FindAllString(tell(t, dir, m), -1)
	if got := strings.Fields(strings.Join(numbers, "")); strings.Join(got, " ") != "1. × 2. × 3. 4." || m.Hops != 4 {
		t.Errorf("%d hops are numbered %v", m.Hops, got)
	}
}

func TestAMessageWithNoLoggedJourneySaysWhereItEnded(t *testing.T) {
	for _, journeys := range []string{"none", "1"} {
		dir := testrun.Make(t, deadOnTheLine, "routing.hop_limit=1", "output.journeys="+journeys)
		var refusals string
		for _, m := range testrun.Messages(t, dir) {
			if _, err := journey.Find(dir, m.ID); err != nil {
				refusals += err.Error()
			}
		}
		expectText(t, refusals, "was lost as hop_limit at g8 after 1 hop and 12.0 m")
	}
}
