package sweep

import (
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/scenario"
)

// refusal is the combinations that cannot run for one cause.
type refusal struct {
	cause    string
	settings [][]string
}

type refusals []refusal

func (all *refusals) add(labels []string, cause string) {
	// Each cause is searched for, so only as many as are printed are kept separate.
	at := slices.IndexFunc(*all, func(r refusal) bool { return r.cause == cause })
	if at < 0 && len(*all) <= maxCauses {
		*all = append(*all, refusal{cause: cause})
	}
	if at < 0 {
		at = len(*all) - 1
	}
	(*all)[at].settings = append((*all)[at].settings, labels)
}

// texts names the settings of each cause.
func (all refusals) texts(prefix string, p *Plan) []string {
	var grouped notices
	for i, r := range all {
		if shared := r.sharedValues(p.Study.Vary); shared != "" && i < maxCauses {
			grouped.add("the "+format.Counted(len(r.settings), "setting")+" with "+shared, r.cause)
			continue
		}
		for _, labels := range r.settings {
			grouped.add(p.Describe(labels), r.cause)
		}
	}
	return grouped.texts(prefix)
}

// sharedValues names the values that several settings have in common, if no other setting has them all.
func (r refusal) sharedValues(axes scenario.Vary) string {
	var shared []string
	matching := 1
	for axis, label := range r.settings[0] {
		if slices.ContainsFunc(r.settings, func(labels []string) bool { return labels[axis] != label }) {
			matching *= len(axes[axis].Values)
		} else {
			shared = append(shared, axes[axis].Key+"="+label)
		}
	}
	if matching == 1 || matching != len(r.settings) {
		return ""
	}
	return format.Text(strings.Join(shared, " "))
}

// skip records a combination that cannot work. The number of distinct reasons is bounded.
func (m *Manifest) skip(labels []string, reason string) {
	const maxReasons = 100
	index := len(m.Skipped)
	m.Skipped = append(m.Skipped, labels)
	if at := slices.IndexFunc(m.SkippedBecause, func(r Reason) bool { return r.Text == reason }); at >= 0 {
		m.SkippedBecause[at].Skipped = append(m.SkippedBecause[at].Skipped, index)
	} else if len(m.SkippedBecause) < maxReasons {
		m.SkippedBecause = append(m.SkippedBecause, Reason{reason, []int{index}})
	}
}
