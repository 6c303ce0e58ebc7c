package sweep

import (
	"strings"

	"thetanet/internal/base/format"
)

// byCause groups settings or runs by their message, so that an error that a thousand runs share is printed once.
type byCause[T any] struct {
	causes   []string
	subjects map[string][]T
}

const maxCauses = 10

func (g *byCause[T]) add(subject T, cause string) {
	if g.subjects == nil {
		g.subjects = map[string][]T{}
	}
	if g.subjects[cause] == nil {
		g.causes = append(g.causes, cause)
	}
	g.subjects[cause] = append(g.subjects[cause], subject)
}

// notices has the subjects by name.
type notices struct{ byCause[string] }

// texts returns a paragraph for each cause: its subjects, then the cause, indented.
func (n *notices) texts(prefix string) []string {
	var texts []string
	for _, cause := range n.causes[:min(len(n.causes), maxCauses)] {
		paragraph := prefix + format.List(n.subjects[cause], "; ")
		texts = append(texts, paragraph+strings.ReplaceAll("\n"+cause, "\n", "\n  "))
	}
	omitted := 0
	for _, cause := range n.causes[len(texts):] {
		omitted += len(n.subjects[cause])
	}
	if omitted > 0 {
		texts = append(texts, prefix+format.Count(omitted)+" more")
	}
	return texts
}
