package planner

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"strconv"
	"time"

	"thetanet/internal/base/lists"
	"thetanet/internal/base/parallel"
	"thetanet/internal/study/planner/reliability"
)

// serviceLevel is a contract: so many of each sensor's messages within a time, or 0 for any time.
type serviceLevel struct {
	share   float64
	latency time.Duration
}

func (j *Job) serviceLevel() serviceLevel {
	return serviceLevel{j.scenario.Plan.LeastDelivery(), j.scenario.Plan.Latency}
}

// leastMessages is the number that must all arrive to show the share with 95% confidence: the rule of three.
func (s serviceLevel) leastMessages() uint64 { return uint64(math.Round(3 / (1 - s.share))) }

func (s serviceLevel) isMissedBy(t tally) bool {
	const rounding = 1e-9
	return t.lossShare() > 1-s.share+rounding
}

// isSurelyMissedBy allows four standard errors, as it is asked of many sensors.
func (s serviceLevel) isSurelyMissedBy(t tally) bool {
	return t.sent > 0 && t.lossShare() > 1-s.share+4*math.Sqrt((1-s.share)/float64(t.sent))
}

func (s serviceLevel) isSurelyKeptBy(t tally) bool {
	_, high := reliability.Bounds(int(t.lost), int(max(1, t.sent)))
	return high <= 1-s.share
}

// service is how messages between connected nodes fared against a service level. A late message counts as lost.
type service struct {
	all               tally
	bySender, byClass map[string]tally
	// late counts the lost ones that did arrive.
	late uint64
}

func (s serviceLevel) judge(messages []message) service {
	found := service{bySender: map[string]tally{}, byClass: map[string]tally{}}
	for _, m := range messages {
		isLate := m.isDelivered() && s.latency > 0 && m.latency > s.latency.Seconds()
		own := tally{}
		own.add(m.isDelivered() && !isLate)
		found.add(service{all: own})
		addTally(found.bySender, m.source, own)
		if m.class != "" {
			addTally(found.byClass, m.class, own)
		}
		if isLate {
			found.late++
		}
	}
	return found
}

func (s service) isMostlyLate() bool { return 2*s.late > s.all.lost }

func (s *service) add(other service) {
	s.all = s.all.plus(other.all)
	s.late += other.late
	for id, own := range other.bySender {
		addTally(s.bySender, id, own)
	}
	for name, own := range other.byClass {
		addTally(s.byClass, name, own)
	}
}

func addTally(tallies map[string]tally, key string, more tally) {
	tallies[key] = tallies[key].plus(more)
}

// serviceOf pools the seeds. A sensor counts on those on which it is connected; its chance covers the others.
func serviceOf(checks []seedCheck) service {
	pooled := service{bySender: map[string]tally{}, byClass: map[string]tally{}}
	for _, c := range checks {
		pooled.add(c.delivery.service)
	}
	return pooled
}

// worstFirst lists the keys whose tallies pass a test.
func worstFirst(tallies map[string]tally, isWanted func(tally) bool) []string {
	keys := lists.Filter(slices.Sorted(maps.Keys(tallies)), func(key string) bool { return isWanted(tallies[key]) })
	slices.SortStableFunc(keys, func(a, b string) int {
		return cmp.Compare(tallies[b].lossShare(), tallies[a].lossShare())
	})
	return keys
}

// growthToDecide is the factor by which the runs should be longer to judge the service level, or 0.
func (s serviceLevel) growthToDecide(found service) float64 {
	tallies := slices.Concat(slices.Collect(maps.Values(found.bySender)), slices.Collect(maps.Values(found.byClass)))
	if len(tallies) == 0 || s.isSurelyMissedBy(found.all) || slices.ContainsFunc(tallies, s.isSurelyMissedBy) {
		return 0
	}
	open := slices.DeleteFunc(tallies, s.isSurelyKeptBy)
	if len(open) == 0 {
		return 0
	}
	fewest := slices.MinFunc(open, func(a, b tally) int { return cmp.Compare(a.sent, b.sent) }).sent
	// Beyond this many, a sensor is so near the limit that more would hardly decide it.
	const ample = 10
	if fewest >= ample*s.leastMessages() {
		return 0
	}
	return max(3, 1.1*float64(s.leastMessages())/float64(fewest))
}

// simulateForService prolongs every seed's run until the service level can be judged, or plan.messages is reached.
func (j *Job) simulateForService(ctx context.Context, checks []seedCheck, progress Progress) error {
	level := j.serviceLevel()
	for level.share > 0 && ctx.Err() == nil {
		growth := level.growthToDecide(serviceOf(checks))
		lengths := lists.Map(checks, func(c seedCheck) int64 {
			return j.feasibleLength(&c, int64(min(growth*float64(c.summary.Sent), math.MaxInt32)))
		})
		if slices.Max(lengths) == 0 {
			return nil
		}
		errs := make([]error, len(checks))
		meter := newProgressMeter(len(checks), func(done float64) { progress("Simulating more messages", done) })
		parallel.Each(len(checks), func(i int) {
			defer meter.set(i, 1)
			if lengths[i] > 0 && ctx.Err() == nil {
				errs[i] = j.simulateLonger(ctx, &checks[i], lengths[i])
			}
		})
		if err := cmp.Or(errs...); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// Battery is a node's lifetime in seconds, on its worst seed.
type Battery struct {
	ID       string  `json:"id"`
	Lifetime float64 `json:"lifetime"`
}

// growthFor is the factor, rounded up, by which a battery must grow to last some seconds.
func (b Battery) growthFor(seconds float64) string {
	return strconv.FormatFloat(math.Ceil(10*seconds/b.Lifetime)/10, 'f', -1, 64)
}

// batteriesOf lists the shortest-lived first.
func batteriesOf(checks []seedCheck) []Battery {
	shortest := map[string]float64{}
	for _, c := range checks {
		for id, seconds := range c.lifetimes {
			if known, isKnown := shortest[id]; !isKnown || seconds < known {
				shortest[id] = seconds
			}
		}
	}
	ids := slices.Sorted(maps.Keys(shortest))
	batteries := lists.Map(ids, func(id string) Battery { return Battery{id, shortest[id]} })
	slices.SortStableFunc(batteries, func(a, b Battery) int { return cmp.Compare(a.Lifetime, b.Lifetime) })
	return batteries
}

// shortLived lists the batteries that are depleted before plan.lifetime, the first first.
func (j *Job) shortLived(checks []seedCheck) []Battery {
	required := j.scenario.Plan.Lifetime.Seconds()
	return lists.Filter(batteriesOf(checks), func(b Battery) bool { return b.Lifetime < required })
}
