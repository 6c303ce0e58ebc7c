package sim

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/scenario"
	"thetanet/internal/topology"
)

// missingNode marks an error about a node that the input's files may have held.
type missingNode struct{ error }

// WithReadersWarnings adds the warnings about the input files to an error of NewSetup, if they may explain it.
// The error would otherwise hide them.
func WithReadersWarnings(err error, warnings []string) error {
	if len(warnings) == 0 || !errors.As(err, new(missingNode)) {
		return err
	}
	return fmt.Errorf("%w\nwarning: %s", err, strings.Join(warnings, "\nwarning: "))
}

// find resolves an id that was given under a key.
func (p *Setup) find(key, name string) (topology.NodeID, error) {
	s, t := p.Scenario, p.Topology
	if id := t.Lookup(name); id != topology.NoNode {
		return id, nil
	}
	if slices.Contains(t.Buried, name) {
		return 0, s.Errorf(key, "the sensor %q lies inside an obstacle, and was left out; "+
			"choose another, or keep it: %s", name, topology.InsideAdvice("nodes"))
	}
	first := t.Names[t.Sensors[0]]
	var err error
	switch nearest := scenario.Nearest(name, t.Names); {
	case s.Plan.Sites.IsListed(name):
		err = s.Errorf(key, "%q is one of plan.sites, and has no node; remove it, or list it in relays.list", name)
	case key == "radio.mains" && name == scenario.GroupForwarders:
		err = s.Errorf(key, "%s is a group only with %s; set that, or use sensors and relays", name, scenario.LeavesKey)
	case key == "radio.mains" && s.Plan.Sites.File != "":
		err = s.Errorf(key, "no node has the id %q; if it is one of plan.sites, check its spelling, and run "+
			"the scenario that simd plan writes, or move it to plan.sites.mains", name)
	case len(s.Area) > 0:
		err = s.Errorf(key, "no node inside area has the id %q; widen area, or choose a sensor such as %q", name, first)
	case nearest != "":
		err = s.Errorf(key, "no node has the id %q; did you mean %q?", name, nearest)
	default:
		err = s.Errorf(key, "no node has the id %q; the first sensor, for instance, is %q", name, first)
	}
	return 0, missingNode{err}
}

// tooFewSensors completes an error message with its likeliest cause.
func (p *Setup) tooFewSensors(key, problem string) error {
	advice := "add sensors or set traffic.messages to 0"
	switch buried := p.Topology.Buried; {
	case len(buried) > 0:
		advice = fmt.Sprintf("sensors inside an obstacle, such as %s, were left out; %s",
			format.Text(buried[0]), topology.InsideAdvice("nodes"))
	case len(p.Scenario.Area) > 0:
		advice = "sensors outside area are left out, so widen it, " + advice
	}
	return missingNode{p.Scenario.Errorf(key, "%s; %s", problem, advice)}
}
