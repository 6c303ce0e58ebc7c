package sim

import (
	"errors"
	"fmt"
	"runtime/debug"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/node"
	"thetanet/internal/scheduler"
	"thetanet/internal/topology"
)

// ErrAlgorithm marks a panic in a router or a protocol, or a violation of its contract.
var ErrAlgorithm = errors.New("the algorithm failed")

// misuse ends a run from deep inside an event.
type misuse struct {
	node topology.NodeID
	what string
}

// blame ends the run over something that a node has asked for.
func blame(id topology.NodeID, layout string, args ...any) {
	panic(misuse{id, fmt.Sprintf(layout, args...)})
}

// faultOf names the node, the time and the seed of a panic. One that no node caused is simd's own, and is raised again.
func (p *Setup) faultOf(recovered any, running topology.NodeID, now scheduler.Time) error {
	var what string
	culprit := running
	switch value := recovered.(type) {
	case misuse:
		culprit, what = value.node, value.what
	case node.Panic:
		what = describePanic(value.Value, value.Stack)
	default:
		if culprit == topology.NoNode {
			panic(recovered)
		}
		what = describePanic(value, debug.Stack())
	}
	return fmt.Errorf("%w: %s on node %s, at %.9f s, with seed %d: %s",
		ErrAlgorithm, p.Router.Name, format.Text(p.Topology.Names[culprit]), now.Seconds(), p.Scenario.Seed, what)
}

// describePanic keeps the frames between the panic and the node.
func describePanic(value any, stack []byte) string {
	frames := string(stack)
	if _, below, found := strings.Cut(frames, "\npanic("); found {
		frames = strings.SplitN(below, "\n", 3)[2]
	}
	frames, _, _ = strings.Cut(frames, "\nthetanet/internal/node.(*Node).")
	return fmt.Sprintf("panic: %v\n%s", value, strings.TrimSpace(frames))
}
