package scenario

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"thetanet/internal/base/format"
	"thetanet/internal/geometry/graphs"
	"thetanet/internal/radio"
)

// These rules say when a key has no effect. Each cause follows "has no effect", and ends with a mend.

const (
	needsObstacles = "without obstacles; give obstacles.file, walls, polygons or random"
	needsSleep     = "while radios never sleep; set radio.low_power_listening to true"
)

var needsRealRadio = "on the ideal radio; set radio.model to " + radio.PhysicalModel("")

func (a *audit) applyRules() {
	a.placeRules()
	a.obstacleRules()
	a.topologyRules()
	a.radioRules()
	a.backoffRules()
	a.currentRules()
	a.channelRules()
	a.presetRule()
	a.routingRules()
	a.discoveryRules()
	a.trafficRules()
	a.crashRules()
	a.recoveryRules()
	a.planRules()
}

func (a *audit) isIdeal() bool { return a.Radio.IsIdeal() }

// HasObstacles reports whether any are given or drawn.
func (s *Scenario) HasObstacles() bool { return s.hasGivenObstacles() || s.Obstacles.Random.Count > 0 }

func (s *Scenario) hasGivenObstacles() bool {
	mayBringItsOwn := strings.Contains(s.Nodes.File, ".csc") // a Cooja simulation
	return s.Obstacles.AreGiven() || mayBringItsOwn
}

func (a *audit) hasCrashes() bool { return len(a.Failures.List)+a.Failures.Random.Count > 0 }

func needsFile(section string) string { return "without " + section + ".file; give that" }

func (a *audit) placeRules() {
	for section, source := range a.Sources() {
		a.noEffect(source.File == "", needsFile(section), section, "sha256", "encoding", "filter", "exclude")
	}
	a.tableRules("nodes", a.Nodes.Places())
	a.tableRules("relays", a.Relays.Places)
	a.tableRules("plan.sites", a.Plan.Sites)
	a.noEffect(a.Nodes.Random.Count == 0, "without nodes.random.count; give that", "nodes.random", "width", "height")
	a.noEffect(a.Nodes.Grid.Columns == 0, "without columns and rows; give those", "nodes.grid", "spacing")
	a.noEffect(!a.Relays.IsGiven(), "without relays.file or relays.list; give one", "relays", "inside")
	a.noEffect(!a.HasObstacles(), needsObstacles, "", "nodes.inside", "relays.inside")
}

func (a *audit) tableRules(section string, places Places) {
	a.noEffect(places.File == "", needsFile(section), section, "columns", "decimal")
	a.noEffect(!places.IsGiven(), "without a file or a list, the only positions that it scales; give one",
		section, "units", "scale")
}

func (a *audit) obstacleRules() {
	a.noEffect(len(a.Area) == 0, "without area; give that", "", "crop")
	a.noEffect(a.Obstacles.File == "", needsFile("obstacles"), "",
		"obstacles.as", "obstacles.barriers", "radio.wall_loss_property")
	a.noEffect(!a.HasObstacles(), needsObstacles, "",
		"crop", "obstacles.units", "obstacles.scale", "obstacles.simplify", "radio.wall_loss")
	a.noEffect(!a.hasGivenObstacles(), "on random obstacles; give obstacles.file, walls or polygons", "",
		"crop", "obstacles.units", "obstacles.scale", "obstacles.simplify")
	a.noEffect(a.Obstacles.Random.Count == 0, "without obstacles.random.count; give that", "obstacles.random",
		"shape", "size", "seed")
	// On fences, none is the default.
	a.noEffect(!a.HasObstacles() && !a.Topology.Kind().IsFenced, needsObstacles, "obstacles", "corners")
}

func (a *audit) topologyRules() {
	t := a.Topology
	onlyPlanned := "on a run with the graph " + t.Graph + ", though simd plan uses it; set topology.graph to "
	hasNoRange, withRange := !t.Kind().HeedsRange(), graphs.NamesWhere((*graphs.Kind).HeedsRange)
	slices.Sort(withRange)
	a.noEffect(hasNoRange && !a.KeepsOwnLinks(), onlyPlanned+format.Either(withRange), "topology", "range")
	a.noEffect(hasNoRange && !a.isIdeal(), "on what a real radio hears; set radio.tx_power", "topology", "range")
	a.noEffect(a.isIdeal(), needsRealRadio, "topology", "min_success")
	a.noEffect(!t.Kind().IsFenced && !a.KeepsOwnLinks(), onlyPlanned+graphs.ForRealRadios, "topology", "min_success")
	a.noEffect(t.Kind().IsDisk && t.MaxLink > t.Range && !a.Nodes.Heights,
		"above topology.range, as no link is that long; lower it",
		"topology", "max_link")

	// Only direct and the links of a fenced graph ever cross a wall.
	crossesWalls := t.Kind().IsFenced || a.Routing.algorithm().Headerless
	a.noEffect(a.isIdeal() && !crossesWalls,
		"on the ideal radio with the graph "+t.Graph+", whose links cross no wall; set topology.graph to "+graphs.ForRealRadios,
		"radio", "wall_loss", "wall_loss_property")
}

func (a *audit) radioRules() {
	r := a.Radio
	a.noEffect(a.isIdeal(), needsRealRadio, "radio", "mains")
	a.noEffect(!r.LowPowerListening, needsSleep,
		"radio", "wake_interval", "check_time", "phase_lock", "phase_guard", "sleep_current")
	a.noEffect(!r.Acks, "without acknowledgements; set radio.acks to true", "radio", "retries", "phase_lock", "phase_guard")
	a.noEffect(!r.PhaseLock, "without phase lock; set radio.phase_lock to true", "radio", "phase_guard")
	a.noEffect(r.Resends == 0, "without resends; set radio.resends above 0", "radio", "resend_pause")
	a.noEffect(r.Noise != 0 && r.CCAThreshold != 0,
		"beside radio.noise and radio.cca_threshold, which it only derives; set one of them to 0", "radio", "sensitivity")
}

func (a *audit) backoffRules() {
	r := a.Radio
	a.noEffect(r.LowPowerListening, "under low-power listening, where a busy channel costs a pause of some wake intervals "+
		"instead of a longer backoff; set radio.wake_interval", "radio", "max_backoff_exponent")
	reached := r.MinBackoffExponent + r.MaxBackoffs
	a.noEffect(reached <= min(r.MaxBackoffExponent, a.defaults.Radio.MaxBackoffExponent),
		fmt.Sprintf("as the exponent grows only to %d; raise radio.max_backoffs", reached), "radio", "max_backoff_exponent")
}

// presetRule finds a preset that was changed in a saved scenario, whose other keys spell out the old one.
func (a *audit) presetRule() {
	preset, _ := fieldAt("radio.preset")
	var likest []string
	var likestName string
	for _, name := range preset.enum {
		other := &Scenario{Radio: Radio{Settings: radio.Defaults(a.Radio.Model, name)}}
		var differing, kept []string
		for _, f := range fieldsOf(reflect.TypeFor[radio.Settings]()) {
			key := "radio." + f.name
			theirs := valueAt(other, key)
			if f.name == preset.name || theirs.Equal(valueAt(a.defaults, key)) {
				continue
			}
			differing = append(differing, key)
			if theirs.Equal(valueAt(a.Scenario, key)) {
				kept = append(kept, f.name)
			}
		}
		isLeftToPreset := func(key string) bool { return !a.origins.given(key) }
		if 2*len(kept) > len(differing) && len(kept) > len(likest) && !slices.ContainsFunc(differing, isLeftToPreset) {
			likest, likestName = kept, name
		}
	}
	if likest != nil {
		a.warnAlwaysf("radio.preset", "is defeated by keys that hold the values of %s (%s); remove them, or replace the section "+
			"with --set 'radio={preset: %s}'", likestName, strings.Join(likest, ", "), a.Radio.Preset)
	}
}

func (a *audit) routingRules() {
	algorithm := a.Routing.algorithm()
	with := "with routing.algorithm " + algorithm.Name
	a.settingRules()
	a.noEffect(algorithm.IsProtocol(), with+", which keeps its own links; choose a router", "failures", "forget_after", "forget_for")
	a.noEffect(!algorithm.Planarises, with+"; set that to gpsr", "routing", "planarisation", "mutual_witness")
	a.noEffect(algorithm.Headerless, with+", which sends in one hop; choose another router", "",
		"routing.hop_limit", "failures.forget_after", "failures.forget_for")
}

func (a *audit) trafficRules() {
	t := a.Traffic
	a.noEffect(t.Messages == 0, "while traffic.messages is 0; send some", "",
		"traffic.pairs", "traffic.interval", "traffic.arrivals", "traffic.jitter", "traffic.start", "measure")

	// Beside listed pairs, a sink can still be meant: it is on the mains, and spared random crashes.
	isSpared := !a.isIdeal() && slices.Contains(a.Radio.Mains, GroupSinks) || a.Failures.Random.Count > 0
	isRoot := a.Routing.algorithm().Spec.NeedsRoots
	if len(t.Sink) > 0 && !isRoot && t.Pairs.Mode != PairsSink && (t.Pairs.Mode != PairsList || !isSpared) {
		a.warnf("traffic.sink", "no sensor reports to it, since traffic.pairs%s chooses other pairs; "+
			"set traffic.pairs to sink, or remove this key", a.origins.aside("traffic.pairs"))
	}

	isOneStream := t.Pairs.Mode != PairsSink && t.Arrivals == ArrivalsPeriodic && t.Interval > 0
	if isOneStream && a.Duration > 0 {
		if fitting := Count((a.Duration-t.Start-1)/time.Duration(t.Interval) + 1); fitting < t.Messages {
			a.warnf("traffic.messages", "duration ends the run after %d of these %d messages; "+
				"lengthen it, shorten traffic.interval, or remove this key", fitting, t.Messages)
		}
	}
}

func (a *audit) crashRules() {
	random := a.Failures.Random
	a.noEffect(random.Count == 0, "without failures.random.count; give that", "failures.random",
		"among", "from", "until", "downtime")
	if a.Duration == 0 {
		return
	}
	tooLate := "as the run ends at " + formatTime(a.Duration) + "; lengthen duration"
	if random.Count > 0 && random.From >= a.Duration {
		a.warnf("failures.random.from", "no node crashes, %s, or lower this", tooLate)
	} else if random.Count > 0 && random.Until > a.Duration {
		a.warnf("failures.random.until", "fewer than %d nodes may crash, %s, or remove this key", random.Count, tooLate)
	}
	a.noEffect(a.Failures.Repair >= a.Duration, tooLate, "failures", "repair")

	isLate := func(crash Crash) bool { return crash.At >= a.Duration }
	if first := slices.IndexFunc(a.Failures.List, isLate); first >= 0 {
		a.warnf(itemKey("failures.list", first), "never happens, %s, or remove the crashes from then on", tooLate)
	}
}

func (a *audit) recoveryRules() {
	const needsFailures = "while no node can fail; give failures.list or failures.random"
	a.noEffect(!a.hasCrashes() && !a.Radio.HasBatteries(), needsFailures, "failures", "repair")
	a.noEffect(!a.hasCrashes() && a.isIdeal(), needsFailures, "failures", "forget_after", "forget_for")
	a.noEffect(!a.Radio.Acks, "without acknowledgements; set radio.acks to true", "failures", "forget_after", "forget_for")
}

func (a *audit) planRules() {
	a.noEffect(a.isIdeal(), needsRealRadio, "plan", "margin", "seeds")
	a.noEffect(a.Topology.Range > 0, "beside topology.range, which sets a plan's longest link; remove that", "plan", "margin")
}
