package planner

import (
	"os"
	"slices"

	"thetanet/internal/run"
)

// Alternative is the plan for one detour. Relays is nil if the search was too large.
type Alternative struct {
	Detour float64 `json:"detour"`
	Relays *int    `json:"relays"`
	Routes *Routes `json:"routes,omitempty"`
	// Misses briefly lists the requirements that it is known to miss.
	Misses []string `json:"misses,omitempty"`
}

// alternatives routes each layout as the chosen one was, so that their figures can be compared.
func (j *Job) alternatives(layouts []layout, chosen evidence, flows flowSample, draft string) ([]Alternative, error) {
	var all []Alternative
	for _, l := range layouts {
		if l.Network == nil {
			all = append(all, Alternative{Detour: l.detour})
			continue
		}
		e := chosen
		e.layout = l
		if !slices.Equal(l.Relays, chosen.Relays) {
			n, err := j.onFirstSeed(l, draft)
			if err != nil {
				return nil, err
			}
			e = j.evidenceOf(l, []seedCheck{{network: n, cuts: j.cutNodesOf(n)}}, flows)
		}
		all = append(all, Alternative{
			Detour: l.detour, Relays: new(len(l.Relays)), Routes: e.routes, Misses: j.judge(e).inBrief(),
		})
	}
	return all, nil
}

// onFirstSeed returns the network that a run of a layout would have.
func (j *Job) onFirstSeed(l layout, draft string) (*network, error) {
	if j.isIdeal() {
		return j.asPlanned(l.Result), nil
	}
	dir, err := os.MkdirTemp(draft, "alternative-")
	if err != nil {
		return nil, err
	}
	s, err := j.writeDraft(dir, j.nameRelays(l.Relays), withoutFailures(j.scenario).Failures)
	if err != nil {
		return nil, err
	}
	prepared, err := run.Prepare(s, nil)
	if err != nil {
		return nil, err
	}
	return j.asRun(prepared.Setup), nil
}
