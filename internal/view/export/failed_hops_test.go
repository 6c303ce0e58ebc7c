package export_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"thetanet/internal/testkit/testrun"
)

// The only message tries g4, which is dead, and then goes round it.
const roundADeadNode = `
nodes: {grid: {columns: 4, rows: 4, spacing: 12}}
radio: {preset: cc2420}
traffic: {pairs: [[g12, g0]], messages: 1, start: 5s}
failures: {list: [{node: g4, at: 2s}], forget_after: 1}
`

func TestAFailedHopIsNoPartOfTheRoute(t *testing.T) {
	dir := testrun.Make(t, roundADeadNode)
	m := testrun.Messages(t, dir)[0]

	picture := draw(t, dir)
	drawn := strings.Count(pathOf(picture, "progress")+pathOf(picture, "recovery")+pathOf(picture, "backtrack"), "M")
	failed := strings.Count(pathOf(picture, "failed"), "M")
	if drawn != m.Hops || failed == 0 {
		t.Errorf("the picture has %d hops of %d, and %d failed ones", drawn, m.Hops, failed)
	}

	line := features(t, exported(t, dir), "journeys")[0]
	if math.Abs(line.Geometry.Length()-m.Length) > 1e-6 || line.Properties["failed_hops"] != float64(failed) {
		t.Errorf("a line of %g m has the properties %v", line.Geometry.Length(), line.Properties)
	}
}

func TestNodesCarryTheirControlFrames(t *testing.T) {
	for set, hasControl := range map[string]bool{"topology.discovery=hello": true, "seed=1": false} {
		node := features(t, exported(t, testrun.Make(t, roundADeadNode, set)), "nodes")[0]
		if frames, _ := node.Properties["control_frames"].(float64); frames > 0 != hasControl {
			t.Errorf("with %s a node has the properties %v", set, node.Properties)
		}
	}
}

func TestTheCaptionTellsLongIDsApart(t *testing.T) {
	long := strings.Repeat("site-", 12)
	source, target := long+"north-"+long, long+"south-"+long
	picture := draw(t, testrun.Make(t,
		"nodes: {list: [{id: "+source+", x: 0, y: 0}, {id: "+target+", x: 5, y: 0}]}\ntraffic: {messages: 1}"))
	isCaption := func(e element) bool { return strings.HasPrefix(e.Text, "s = ") }
	caption := picture[slices.IndexFunc(picture, isCaption)].Text
	if !strings.Contains(caption, "north") || !strings.Contains(caption, "south") || len(caption) > 110 {
		t.Errorf("the caption is %q", caption)
	}
}
