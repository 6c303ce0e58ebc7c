package sweep

import (
	"fmt"
	"strings"

	"thetanet/internal/base/format"
)

// notices groups settings or runs by their message, so that an error that a thousand runs share is printed once.
type notices struct {
	causes   []string
	subjects map[string][]string
}

const maxCauses = 10

func (n *notices) add(subject, cause string) {
	if n.subjects == nil {
		n.subjects = map[string][]string{}
	}
	if n.subjects[cause] == nil {
		n.causes = append(n.causes, cause)
	}
	n.subjects[cause] = append(n.subjects[cause], subject)
}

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
		texts = append(texts, fmt.Sprintf("%s%s more", prefix, format.Count(omitted)))
	}
	return texts
}
