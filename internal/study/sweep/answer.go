package sweep

import (
	"fmt"
	"slices"
	"strings"

	"thetanet/internal/base/format"
)

// verdict says which candidate is best, and by how much.
type verdict struct {
	Headline, Reasons string
	// decidedBy is the column of the figure that decided, or "".
	decidedBy string
}

// verdicts has one on the settings. Where other keys vary too, a second is on the key that the plots compare.
func (p *pairing) verdicts(a *arrangement) []verdict {
	settings := p.settings(a)
	all := []verdict{judge(settings, "setting")}
	if absent := len(p.Settings) - len(settings); absent > 0 && len(settings) > 0 {
		all[0].Reasons += " Not ranked: " + format.Counted(absent, "setting") +
			" with no finished run that sent a message."
	}
	if a.compared.key == "" || a.compared.key == "seed" {
		return all
	}
	if values, combinations := p.valuesOf(a.compared); len(values) > 1 && combinations > 1 {
		noun := "choice"
		if a.compared.isRouter() {
			noun = "router"
		}
		v := judge(values, noun)
		v.Reasons += fmt.Sprintf(" These are means over the %s combinations of the other keys in which every %s ran.",
			format.Count(combinations), noun)
		all = append(all, v)
	}
	return all
}

func judge(candidates []candidate, noun string) verdict {
	if len(candidates) == 0 {
		return verdict{Headline: "No finished run sent a message."}
	}
	rounds := rank(candidates)
	first, last := rounds[0], rounds[len(rounds)-1]
	switch delivery := first.mean(first.ranked[0]); {
	case delivery.Mean == 0:
		return verdict{Headline: "No " + noun + " delivers any message."}
	case len(candidates) == 1:
		return verdict{Headline: candidates[0].name + " delivers " + first.amount(first.ranked[0]) +
			" of its messages."}
	}
	var reasons []string
	for _, r := range rounds {
		if r.tied > 1 {
			reasons = append(reasons, r.tie(noun))
		}
	}
	if last.tied > 1 {
		names := mapped(last.ranked[:last.tied], func(c candidate) string { return "“" + c.name + "”" })
		reasons = append(reasons, "The tied ones are "+someOf(names, ", ")+".")
		return verdict{Headline: "No single " + noun + " is best.", Reasons: strings.Join(reasons, " ")}
	}
	headline, doubt := last.certainty(noun)
	reasons = append(reasons, last.lead(len(rounds) > 1)+doubt)
	return verdict{headline, strings.Join(reasons, " "), last.column}
}

// certainty calls the leader best only if the seeds show its lead over every other in the round.
func (r *round) certainty(noun string) (headline, doubt string) {
	leader, rivals := r.ranked[0], r.ranked[1:]
	at := slices.IndexFunc(rivals, func(c candidate) bool { return !r.isClearlyBehind(c) })
	switch {
	case at < 0:
		return fmt.Sprintf("The best %s is “%s”.", noun, leader.name), ""
	case len(leader.runs) == 1:
		return fmt.Sprintf("On this one seed, the best %s is “%s”.", noun, leader.name), ""
	}
	lead := "That lead"
	if at > 0 {
		lead = "Its lead over “" + rivals[at].name + "”"
	}
	return fmt.Sprintf("“%s” leads, but no %s is clearly best.", leader.name, noun),
		" " + lead + " may be chance; raise sweep.seeds to find out."
}

func (r *round) lead(followsTie bool) string {
	leader, next := r.ranked[0], r.ranked[1]
	subject := "It"
	if followsTie {
		subject = "Of those, it"
	}
	text := fmt.Sprintf("%s has the %s %s, %s", subject, r.best, r.noun, r.amount(leader))
	// Figures that only some seeds have can rank two means one way, and their pairs the other.
	if lead := r.leadOver(next); lead.Mean > 0 {
		differences := r.shown()
		differences.isDifference = true
		return fmt.Sprintf("%s. That is %s %s than the next, “%s”.", text, differences.amount(lead), r.more, next.name)
	}
	return fmt.Sprintf("%s. The next, “%s”, has %s.", text, next.name, r.amount(next))
}

func (r *round) tie(noun string) string {
	rounded := func(c candidate) string { return r.shown().amount(Estimate{Runs: 1, Mean: r.mean(c).Mean}) }
	value := rounded(r.ranked[0])
	if worst := rounded(r.ranked[r.tied-1]); worst != value {
		ends := []string{value, worst}
		if r.sign > 0 {
			slices.Reverse(ends)
		}
		value = strings.Join(ends, " to ")
	}
	if r.tied == len(r.ranked) {
		return fmt.Sprintf("The %s tie in %s (%s).", format.Counted(r.tied, noun), r.noun, value)
	}
	return fmt.Sprintf("%s of the %s tie for the %s %s (%s); the next has %s.", format.Count(r.tied),
		format.Counted(len(r.ranked), noun), r.best, r.noun, value, rounded(r.ranked[r.tied]))
}

// shown gives the round's figure in a scale that suits the best candidate.
func (r *round) shown() column {
	f := figures[r.figure]
	return column{figure: f, scale: f.unit.suiting(r.mean(r.ranked[0]).Mean)}
}

func (r *round) amount(c candidate) string {
	mean := r.mean(c)
	text := r.shown().amount(mean)
	if r.column != "lifetime" {
		return text
	}
	switch mean.Runs {
	case c.runs.mean(figureIndex("lifetime_observed")).Runs:
		return text + " (observed)"
	case c.runs.mean(figureIndex("lifetime_projected")).Runs:
		return text + " (projected)"
	}
	return text + " (partly projected)"
}
