package sweep

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// criterion is a figure by which settings are ranked.
type criterion struct {
	column string
	// sign is 1 if more is better, and -1 if less is.
	sign float64
	// noun names the figure, best its best value, and more a lead in it.
	noun, best, more string
}

// Each criterion decides only among those that tie in the ones before it. Delivery comes
// first, as a setting that drops its hard messages does well in all the others.
var criteria = []criterion{
	{"delivery", 1, "delivery", "highest", "more"},
	{"lifetime", 1, "lifetime", "longest", "longer"},
	{"joules_per_delivered", -1, "energy per delivered message", "lowest", "less"},
	{"latency", -1, "latency", "lowest", "less"},
	{"stretch", -1, "stretch", "lowest", "less"},
}

// tieWithin is the share of the best mean within which another ties with it.
const tieWithin = 0.01

// candidate is a setting, or one value of a key averaged over the other keys.
type candidate struct {
	name string
	runs replicates
}

// round is the ranking of some candidates by one criterion.
type round struct {
	criterion
	figure int
	// ranked has the best first. So many of its first are tied, which is 1 if the round decides.
	ranked []candidate
	tied   int
}

// rank holds rounds until one decides. It passes over a criterion that some of the candidates lack.
func rank(candidates []candidate) (rounds []round) {
	for _, c := range criteria {
		r := round{criterion: c, figure: figureIndex(c.column), ranked: slices.Clone(candidates)}
		if slices.ContainsFunc(candidates, func(c candidate) bool { return r.mean(c).Runs == 0 }) {
			continue
		}
		r.sort()
		rounds = append(rounds, r)
		if candidates = r.ranked[:r.tied]; r.tied == 1 {
			break
		}
	}
	return rounds
}

func (r *round) sort() {
	slices.SortStableFunc(r.ranked, func(a, b candidate) int {
		return cmp.Compare(r.sign*r.mean(b).Mean, r.sign*r.mean(a).Mean)
	})
	var tied, behind []candidate
	for _, c := range r.ranked {
		if r.isTied(c) {
			tied = append(tied, c)
		} else {
			behind = append(behind, c)
		}
	}
	r.ranked, r.tied = slices.Concat(tied, behind), len(tied)
}

// isTied is false of any loss of messages that the seeds show, however small.
func (r *round) isTied(c candidate) bool {
	best := r.mean(r.ranked[0]).Mean
	isNear := math.Abs(best-r.mean(c).Mean) <= tieWithin*best
	return isNear && (r.column != "delivery" || !r.isClearlyBehind(c))
}

func (r *round) mean(c candidate) Estimate { return c.runs.mean(r.figure) }

// leadOver is the best candidate's, seed by seed. It is above 0 where that one does better.
func (r *round) leadOver(c candidate) Estimate {
	lead := r.ranked[0].runs.minus(c.runs, r.figure)
	lead.Mean *= r.sign
	return lead
}

// isClearlyBehind reports whether the lead's 95% interval leaves out 0. One seed gives no interval.
func (r *round) isClearlyBehind(c candidate) bool {
	lead := r.leadOver(c)
	return lead.Mean > lead.Margin
}

// settings gives a candidate for each setting that sent messages.
func (p *pairing) settings(a *arrangement) (candidates []candidate) {
	for setting, runs := range p.values {
		candidates = append(candidates, candidate{a.nameOf(setting), runs})
	}
	return slices.DeleteFunc(candidates, candidate.sentNothing)
}

func (c candidate) sentNothing() bool { return c.runs.mean(figureIndex("delivery")).Runs == 0 }

// valuesOf gives a candidate for each value of a key. To be fair to each, it averages
// only over the combinations of the other keys in which all of them ran, and counts those.
func (p *pairing) valuesOf(f *factor) (candidates []candidate, combinations int) {
	axis := slices.Index(p.Axes, f.key)
	byValue := make([][]replicates, len(f.labels))
	for setting, value := range f.of {
		if value != 0 {
			continue
		}
		var group []replicates
		labels := slices.Clone(p.Settings[setting].Labels)
		for _, labels[axis] = range f.labels {
			other, exists := p.places[strings.Join(labels, "\x00")]
			if exists && !(candidate{runs: p.values[other]}).sentNothing() {
				group = append(group, p.values[other])
			}
		}
		if len(group) < len(f.labels) {
			continue
		}
		for value, runs := range group {
			byValue[value] = append(byValue[value], runs)
		}
		combinations++
	}
	for value := 0; value < len(f.labels) && combinations > 0; value++ {
		candidates = append(candidates, candidate{f.names[value], averaged(byValue[value])})
	}
	return slices.DeleteFunc(candidates, candidate.sentNothing), combinations
}
