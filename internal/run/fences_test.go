package run_test

import (
	"testing"

	"thetanet/internal/base/outcome"
)

// With b down, the repair joins a and c by a fence that passes through b's place.
func TestWaypointsAmongFencesThatPassThroughACrashedNode(t *testing.T) {
	summary := executeAndVerify(t, parse(t, `
nodes: {list: [{id: a, x: 0, y: 0}, {id: b, x: 10, y: 0}, {id: c, x: 20, y: 0}, {id: d, x: 10, y: 10},
  {id: far, x: 200, y: 200}]}
topology: {graph: fenced-theta6, range: 25}
routing: {algorithm: waypoint}
traffic: {pairs: [[a, c], [d, a], [c, d], [a, b], [b, a]], interval: 1s, start: 5s, messages: 5000}
failures: {list: [{node: b, at: 1s}], repair: 1s}
output: {journeys: 20, report: false}
`))
	if summary.Delivered != 3000 || summary.Dropped[outcome.SourceDown] != 1000 {
		t.Error(summary.Text())
	}
}
