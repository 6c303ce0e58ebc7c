package runfolder

import (
	"io"

	"thetanet/internal/topology"
)

const learntLinksHeader = "a,b"

// WriteLearntLinks writes the links that nodes hold by themselves. A is an end that holds its link.
func WriteLearntLinks(dir string, names []string, links []topology.Link) error {
	return writeTable(dir, LearntLinksFile, learntLinksHeader, func(w io.Writer, l line) {
		for _, link := range links {
			l = l.id(names[link.A]).id(names[link.B]).writeTo(w)
		}
	})
}
