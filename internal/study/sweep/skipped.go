package sweep

import (
	"slices"
	"strings"

	"thetanet/internal/base/format"
)

// refusal is the combinations that one fault keeps from running.
type refusal struct {
	cause    string
	settings [][]string
}

type refusals []refusal

func (all *refusals) add(labels []string, cause string) {
	// Each cause is searched for, so only as many as can be told are kept apart.
	at := slices.IndexFunc(*all, func(r refusal) bool { return r.cause == cause })
	if at < 0 && len(*all) <= mostCauses {
		*all = append(*all, refusal{cause: cause})
	}
	if at < 0 {
		at = len(*all) - 1
	}
	(*all)[at].settings = append((*all)[at].settings, labels)
}

// texts names the settings of each cause, from the number of values that each axis has.
func (all refusals) texts(prefix string, m *Manifest, sizes []int) []string {
	var told notices
	for i, r := range all {
		if shared := r.sharedValues(m, sizes); shared != "" && i < mostCauses {
			told.add("the "+format.Counted(len(r.settings), "setting")+" with "+shared, r.cause)
			continue
		}
		for _, labels := range r.settings {
			told.add(m.describe(labels), r.cause)
		}
	}
	return told.texts(prefix)
}

// sharedValues names the values that several settings have in common, if no other setting has them all.
func (r refusal) sharedValues(m *Manifest, sizes []int) string {
	var shared []string
	matching := 1
	for axis, label := range r.settings[0] {
		if slices.ContainsFunc(r.settings, func(labels []string) bool { return labels[axis] != label }) {
			matching *= sizes[axis]
		} else {
			shared = append(shared, m.Axes[axis]+"="+label)
		}
	}
	if matching == 1 || matching != len(r.settings) {
		return ""
	}
	return format.Text(strings.Join(shared, " "))
}

// skip records a combination that cannot work. Past so many reasons, it keeps no new one.
func (m *Manifest) skip(labels []string, reason string) {
	const mostReasons = 100
	place := len(m.Skipped)
	m.Skipped = append(m.Skipped, labels)
	if at := slices.IndexFunc(m.SkippedBecause, func(r Reason) bool { return r.Text == reason }); at >= 0 {
		m.SkippedBecause[at].Skipped = append(m.SkippedBecause[at].Skipped, place)
	} else if len(m.SkippedBecause) < mostReasons {
		m.SkippedBecause = append(m.SkippedBecause, Reason{reason, []int{place}})
	}
}

// skippedGroup is the combinations of one reason, as the page names them.
type skippedGroup struct {
	Reason   string
	Settings []string
}

func (m *Manifest) skippedGroups() (groups []skippedGroup) {
	hasReason := make([]bool, len(m.Skipped))
	for _, reason := range m.SkippedBecause {
		group := skippedGroup{Reason: reason.Text}
		for _, place := range reason.Skipped {
			group.Settings = append(group.Settings, m.describe(m.Skipped[place]))
			hasReason[place] = true
		}
		groups = append(groups, group)
	}
	rest := skippedGroup{Reason: "The folder does not record why; simd sweep says so when it starts."}
	for place, labels := range m.Skipped {
		if !hasReason[place] {
			rest.Settings = append(rest.Settings, m.describe(labels))
		}
	}
	if len(rest.Settings) > 0 {
		groups = append(groups, rest)
	}
	return groups
}
