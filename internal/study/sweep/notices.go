package sweep

import (
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
)

// notice is a message about a setting or a run.
type notice struct{ subject, cause string }

const maxCauses = 10

// describeNotices returns a paragraph for each cause: its subjects, then the cause, indented. An error that a
// thousand runs share is thus printed once.
func describeNotices(prefix string, notices []notice) (texts []string) {
	omitted := len(notices)
	groups := lists.GroupBy(notices, func(n notice) string { return n.cause })
	for _, group := range groups[:min(len(groups), maxCauses)] {
		subjects := format.List(lists.Map(group, func(n notice) string { return n.subject }), "; ")
		texts = append(texts, prefix+subjects+strings.ReplaceAll("\n"+group[0].cause, "\n", "\n  "))
		omitted -= len(group)
	}
	if omitted > 0 {
		texts = append(texts, prefix+format.Count(omitted)+" more")
	}
	return texts
}
