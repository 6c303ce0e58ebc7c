package topology

import (
	"reflect"
	"testing"

	"thetanet/internal/geometry/spatial"
)

// The planner breaks ties between equally large components by this order.
func TestAPartitionKeepsTheOrderOfItsNodes(t *testing.T) {
	groups := spatial.NewGroups[NodeID](6)
	groups.Join(0, 3)
	groups.Join(1, 4)
	groups.Join(4, 5)
	got := ReachabilityWithin(groups).Partition([]NodeID{5, 3, 2, 1, 0})
	if want := [][]NodeID{{5, 1}, {3, 0}, {2}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
