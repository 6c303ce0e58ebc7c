package sweep

import (
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/scenario"
)

// describeRefused names the combinations that cannot run, from their labels.
func (p *Plan) describeRefused(prefix string, refused byCause[[]string]) []string {
	var named notices
	for i, cause := range refused.causes {
		settings := refused.subjects[cause]
		if shared := sharedValues(settings, p.Study.Vary); shared != "" && i < maxCauses {
			named.add("the "+format.Counted(len(settings), "setting")+" with "+shared, cause)
			continue
		}
		for _, labels := range settings {
			named.add(p.Describe(labels), cause)
		}
	}
	return named.texts(prefix)
}

// sharedValues names the values that several settings have in common, if no other setting has them all.
func sharedValues(settings [][]string, axes scenario.Vary) string {
	var shared []string
	matching := 1
	for axis, label := range settings[0] {
		if slices.ContainsFunc(settings, func(labels []string) bool { return labels[axis] != label }) {
			matching *= len(axes[axis].Values)
		} else {
			shared = append(shared, axes[axis].Key+"="+label)
		}
	}
	if matching == 1 || matching != len(settings) {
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
