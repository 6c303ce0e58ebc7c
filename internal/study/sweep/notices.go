package sweep

import (
	"fmt"
	"strings"

	"thetanet/internal/base/format"
)

// notices groups settings or runs by what is to be said of them, so that a fault
// that a thousand runs share is told once.
type notices struct {
	causes   []string
	subjects map[string][]string
}

const (
	mostCauses   = 10
	mostSubjects = 10
)

func (n *notices) add(subject, cause string) {
	if n.subjects == nil {
		n.subjects = map[string][]string{}
	}
	if n.subjects[cause] == nil {
		n.causes = append(n.causes, cause)
	}
	n.subjects[cause] = append(n.subjects[cause], subject)
}

// texts gives a paragraph for each cause: its subjects, then the cause, indented.
func (n *notices) texts(prefix string) []string {
	var texts []string
	for _, cause := range n.causes[:min(len(n.causes), mostCauses)] {
		texts = append(texts, prefix+someOf(n.subjects[cause], "; ")+"\n  "+strings.ReplaceAll(cause, "\n", "\n  "))
	}
	untold := 0
	for _, cause := range n.causes[len(texts):] {
		untold += len(n.subjects[cause])
	}
	if untold > 0 {
		texts = append(texts, fmt.Sprintf("%s%s more", prefix, format.Count(untold)))
	}
	return texts
}

// someOf lists the first few items, and counts the rest.
func someOf(items []string, separator string) string {
	if len(items) <= mostSubjects {
		return strings.Join(items, separator)
	}
	return strings.Join(items[:mostSubjects], separator) + separator + "and " + format.Count(len(items)-mostSubjects) + " more"
}
