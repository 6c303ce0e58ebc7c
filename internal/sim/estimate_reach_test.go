package sim

import (
	"strings"
	"testing"
)

func TestRepeatersAreAdvisedOnlyOnAGraphThatTakesThem(t *testing.T) {
	for graph, want := range map[string]bool{"theta6": true, "one with no properties": false} {
		setup := setupOf(t, "nodes: {grid: {columns: 3, rows: 1, spacing: 200}}\nradio: {preset: cc2420}")
		setup.Topology.Options.Graph = graph
		warning := setup.ReachWarning(setup.Reach())
		if warning == "" || strings.Contains(warning, "topology.max_link") != want {
			t.Errorf("on %s: %q", graph, warning)
		}
	}
}
