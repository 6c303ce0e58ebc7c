package report

import (
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/geometry/graphs"
	"thetanet/internal/record/runfolder"
)

// learntLinks is the links that the nodes discovered.
type learntLinks struct {
	// Links holds pairs, as they were at the end. The first of each has the link in its neighbour table.
	Links []int `json:"links"`
	// StartsEmpty is set if nodes were given no links, and IsTree if each holds just the one to its parent.
	StartsEmpty bool `json:"startsEmpty"`
	IsTree      bool `json:"isTree"`
}

func (r *mapReader) readLearntLinks(slots []int) {
	if r.summary.LearntLinks == nil {
		return
	}
	byHellos := r.summary.Discovery != ""
	areGiven := byHellos && r.data.Graph.Hellos == graphs.MaskGivenLinks
	l := &learntLinks{Links: []int{}, StartsEmpty: !areGiven, IsTree: !byHellos}
	rows, holdsOne := 0, make([]bool, len(r.presence))
	err := r.nodes.ReadPairs(r.dir, runfolder.LearntLinksFile, func(a, b int) {
		rows++
		l.IsTree = l.IsTree && !holdsOne[a]
		holdsOne[a] = true
		if r.showsEdge(a, b) && len(l.Links)/2 < r.budget.links {
			l.Links = append(l.Links, slots[a], slots[b])
		}
	})
	r.checkNamed(runfolder.LearntLinksFile, err, rows, *r.summary.LearntLinks)
	r.data.Learnt = l
}

// controlFigures are the cards for control overhead, formation and recovery.
func controlFigures(s *runfolder.Summary) (figures []figure) {
	if s.ControlFrames > 0 {
		var details []string
		if s.Energy != nil {
			details = append(details, joules(s.Energy.Control))
		}
		if f := s.Formation; f != nil && !f.IsFormed {
			details = append(details, strings.Replace(f.Text(), "never", "never formed", 1))
		} else if f != nil {
			// The time stays on one line with its unit.
			took := format.Seconds(f.Seconds)
			unbroken := strings.Replace(took, " ", "\u00a0", 1)
			details = append(details, "formed "+strings.Replace(f.Text(), took, unbroken, 1))
		}
		if s.LargestState != nil {
			details = append(details, "up to "+format.Counted(s.LargestState.Bytes, "byte")+" of state per node")
		}
		detail := strings.Join(details, "; ")
		figures = append(figures, figure{"Control frames", format.Count(s.ControlFrames), "", detail})
	}
	if s.Failures != nil && s.Failures.Recovery != nil {
		figures = append(figures, recoveryFigure(s.Failures.Recovery))
	}
	return figures
}

func recoveryFigure(r *runfolder.Recovery) figure {
	if !r.IsObserved {
		return figure{"Recovery time", EmptyCell, "", r.Text()}
	}
	// The text starts with the time, which the card shows already.
	_, losses, _ := strings.Cut(r.Text(), "; ")
	return figure{"Recovery time", format.Seconds(r.Seconds), "longest", losses}
}
