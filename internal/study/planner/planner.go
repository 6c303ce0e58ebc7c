// Package planner owns a plan: it turns a scenario into a demand for the placement, writes
// the scenario that results, checks that by running it, and words the answer. It knows
// nothing of flags or exit codes.
package planner

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"thetanet/internal/geometry/scene"
	"thetanet/internal/input/loader"
	"thetanet/internal/input/radiosite"
	"thetanet/internal/input/scenario"
	"thetanet/internal/run"
	"thetanet/internal/sim"
	"thetanet/internal/study/planner/placement"
	"thetanet/internal/topology"
)

// Progress is told each stage, and the share of it that is done. Several goroutines may call it at once.
type Progress func(stage string, done float64)

// Job is a scenario on its way to a plan: Prepare, FindCandidates, and then Make.
type Job struct {
	// Warnings are about the input.
	Warnings []string
	// storedWarnings are the same without their places, so that a plan does not depend on where its scenario lay.
	storedWarnings []string

	// scenario is on a fenced graph, and base is its network with no new relay.
	scenario  *scenario.Scenario
	scene     *scene.Scene
	radios    radiosite.Radios
	base      *topology.Topology
	unrelayed *sim.Setup
	links     linkRule
	sites     sites
	ground    *placement.CandidateGraph
	traffic   traffic
}

// Prepare reads and checks a scenario's files, which is quick. Its errors are faults of the input.
func Prepare(given *scenario.Scenario, progress Progress) (*Job, error) {
	s := onFences(given)
	if err := run.CheckSize(s); err != nil {
		return nil, err
	}
	progress("Reading the nodes and obstacles", 0)
	source, err := loader.LoadForPlan(s)
	if err != nil {
		return nil, err
	}
	j := &Job{scenario: s, scene: source.Scene, radios: source.Radios}
	j.Warnings = slices.Concat(s.Warnings(), source.Warnings)
	j.storedWarnings = slices.Concat(s.WarningsWithoutPlaces(), source.Warnings)
	j.warnOfReplacedKeys(given)
	for _, step := range []func() error{j.chooseRange, j.buildBase, j.takeSites, j.checkScenario} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	j.chooseRule()
	j.warnOfLongSearch()
	return j, nil
}

func (j *Job) buildBase() (err error) {
	options := loader.TopologyOptions(j.scenario, j.radios)
	options.Room = room + j.outskirts()
	if j.base, err = topology.Build(j.scene, options); err != nil {
		return j.scenario.Errorf("", "%v", err)
	}
	j.Warnings = append(j.Warnings, j.base.Warnings...)
	j.storedWarnings = append(j.storedWarnings, j.base.Warnings...)
	return nil
}

// checkScenario finds before the search what no relays can mend, such as a sink that does not exist.
func (j *Job) checkScenario() error {
	s, err := j.withKnownFailures()
	if err != nil {
		return err
	}
	if j.unrelayed, err = sim.NewSetup(s, j.base, j.radios); err != nil {
		return sim.WithReadersWarnings(err, j.scene.Warnings)
	}
	if j.unrelayed.Router.Headerless {
		return s.Errorf("routing.algorithm", "%s sends straight to the destination, so it would use no relay; "+
			"choose another, or remove this key", s.Routing.Algorithm)
	}
	return nil
}

// FindCandidates finds where relays may stand, and the usable pairs among those places. Its errors are faults of the input.
func (j *Job) FindCandidates(progress Progress) (err error) {
	progress("Finding the places for relays", 0)
	if err := j.proposeSites(); err != nil {
		return err
	}
	if j.ground, err = placement.NewCandidateGraph(j.base, j.links.Rule, j.sites.points); err != nil {
		return j.scenario.Errorf("", "%v", err)
	}
	j.traffic = trafficOf(j.unrelayed, j.ground.Reachability())
	return nil
}

func (j *Job) warn(key, layout string, args ...any) {
	j.Warnings = append(j.Warnings, j.scenario.Errorf(key, layout, args...).Error())
	j.storedWarnings = append(j.storedWarnings, key+": "+fmt.Sprintf(layout, args...))
}

// Make places the relays, checks the plan, and writes it to a folder that has passed CheckOut.
// If the context ends first, it writes nothing.
func (j *Job) Make(ctx context.Context, out string, progress Progress) (answer *Answer, err error) {
	chosen, alternatives, err := j.search(ctx, j.ground.Place, progress)
	if err != nil {
		return nil, err
	}
	draft, err := os.MkdirTemp("", "simd-plan-")
	if err != nil {
		return nil, fmt.Errorf("a plan is checked in a temporary folder, which cannot be made: %w", err)
	}
	defer func() {
		_ = os.RemoveAll(draft)
		err = withoutFolder(err, draft)
	}()

	relays := j.name(chosen.Relays)
	failures, changes := j.failuresWith(relays)
	planned, err := j.writeDraft(draft, relays, failures)
	if err != nil {
		return nil, err
	}
	trials, err := j.check(ctx, planned, relays, draft, progress)
	if err != nil {
		return nil, err
	}
	// The trials ran with no crashes.
	if _, err := sim.NewSetup(planned, trials[0].network.Topology, j.radios); err != nil {
		return nil, err
	}
	progress("Routing", 0)
	if answer, err = j.answer(chosen, trials, alternatives, draft); err != nil {
		return nil, err
	}
	answer.Changes = changes
	progress("Writing the plan", 0)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return answer, publish(answer, relays, trials[0].dir, draft, out)
}

// withoutFolder keeps an error from naming a folder that the user has never seen, and that is gone.
func withoutFolder(err error, dir string) error {
	if err == nil || !strings.Contains(err.Error(), dir) {
		return err
	}
	return errors.New(strings.NewReplacer(dir+string(filepath.Separator), "the draft of ", dir, "the draft").Replace(err.Error()))
}

func (j *Job) isIdeal() bool { return j.scenario.Radio.IsIdeal() }
