package planner

import (
	"fmt"
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/input/scenario"
	"thetanet/internal/topology"
)

// withoutFailures gives a scenario in which no node crashes.
func withoutFailures(s *scenario.Scenario) *scenario.Scenario {
	sound := *s
	sound.Failures.List, sound.Failures.Random.Count = nil, 0
	return &sound
}

// withKnownFailures gives the scenario without the crashes that may fall on new relays.
func (j *Job) withKnownFailures() (*scenario.Scenario, error) {
	s := *j.scenario
	s.Failures.List = nil
	for _, crash := range j.scenario.Failures.List {
		if j.base.Lookup(crash.Node) != topology.NoNode || !j.mayName(crash.Node) {
			s.Failures.List = append(s.Failures.List, crash)
		}
	}
	random := &s.Failures.Random
	if random.Count > 0 && random.Among == scenario.GroupRepeaters {
		return nil, s.Errorf("failures.random.among", "a plan has no repeaters to crash; write relays")
	}
	if random.Among != scenario.GroupSensors {
		random.Count = 0
	}
	return &s, nil
}

// failuresWith leaves out the crashes that a plan has no nodes for, so that its scenario runs. It words each change.
func (j *Job) failuresWith(relays []relay) (failures scenario.Failures, changes []string) {
	failures = j.scenario.Failures
	failures.List = nil
	for _, crash := range j.scenario.Failures.List {
		isBought := slices.ContainsFunc(relays, func(r relay) bool { return r.ID == crash.Node })
		if isBought || j.base.Lookup(crash.Node) != topology.NoNode {
			failures.List = append(failures.List, crash)
			continue
		}
		changes = append(changes, fmt.Sprintf("failures.list names %q, which is not among the relays to buy, "+
			"so the plan's scenario leaves that crash out.", crash.Node))
	}

	random := &failures.Random
	victims := len(relays)
	for node, kind := range j.base.Kinds {
		isAmong := random.Among != scenario.GroupRelays || kind == topology.Relay
		if isAmong && !slices.Contains(j.unrelayed.Sinks(), topology.NodeID(node)) {
			victims++
		}
	}
	if random.Count > victims {
		changes = append(changes, fmt.Sprintf("failures.random.count is %s, but the plan has %s to crash (among: %s), "+
			"so its scenario has a count of %[4]s.",
			format.Count(random.Count), format.Counted(victims, "node"), random.Among, format.Count(victims)))
		random.Count = victims
		if victims == 0 {
			*random = scenario.RandomCrashes{Among: scenario.GroupAll}
		}
	}
	return failures, changes
}
