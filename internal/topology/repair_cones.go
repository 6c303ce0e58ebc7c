package topology

import "slices"

// coneRepairer gives what faces.choose would, by replaying its rounds: in each, every node chooses its links, and the
// unusable ones close faces for the next. A node chooses again only from the round in which a face that it has
// looked at differs from the last repair. For the others, the unusable links of that repair stand.
type coneRepairer struct {
	// unusable holds the unusable links of each round, with the node that chose each as A.
	unusable [][]Link
	// chosen holds each node's choices in the last round, and chosenBy is its inverse.
	chosen, chosenBy [][]NodeID
	// dependants lists, for each node, those that have ever looked at a face of which it was a corner.
	dependants [][]NodeID
	// active lists the nodes that are choosing again, and views holds what each saw last.
	views    []*faceView
	active   []NodeID
	isActive []bool
}

func newConeRepairer(nodes int) *coneRepairer {
	return &coneRepairer{
		chosen: make([][]NodeID, nodes), chosenBy: make([][]NodeID, nodes), dependants: make([][]NodeID, nodes),
		views: make([]*faceView, nodes), isActive: make([]bool, nodes),
	}
}

// repair closes some of the empty faces. It is given the nodes whose edges or empty faces have changed, and gives
// those whose links may have.
func (r *coneRepairer) repair(f *faces, altered []NodeID) nodeSet {
	r.activateAround(altered...)
	earlier := r.unusable
	r.unusable = nil
	for round := 0; ; round++ {
		var before []Link
		if round < len(earlier) {
			before = earlier[round]
		}
		unusable := r.replayRound(f, before)
		if len(unusable) > 0 {
			r.unusable = append(r.unusable, unusable)
		} else if round >= len(earlier) {
			return r.keepChoices()
		}
	}
}

// replayRound is given the round's unusable links at the last repair, and gives those that it has now.
func (r *coneRepairer) replayRound(f *faces, before []Link) (unusable []Link) {
	isDifferent := map[Link]bool{}
	for _, link := range before {
		if r.isActive[link.A] {
			isDifferent[link] = true
		} else {
			unusable = append(unusable, link)
		}
	}
	for _, node := range r.active {
		for _, link := range r.view(f, node).unusable {
			isDifferent[link] = !isDifferent[link]
			unusable = append(unusable, link)
		}
	}
	for link, differs := range isDifferent {
		if a, b, c, isFound := f.faceUnder(link); differs && isFound {
			r.activateAround(a, b, c)
		}
	}
	for _, link := range unusable {
		f.closeFaceUnder(link)
	}
	return unusable
}

// view looks from a node again only if a face that it saw has closed since.
func (r *coneRepairer) view(f *faces, node NodeID) *faceView {
	if view := r.views[node]; view != nil && view.isCurrent() {
		return view
	}
	view := f.viewFrom(node)
	for _, corner := range view.corners {
		if !slices.Contains(r.dependants[corner], node) {
			r.dependants[corner] = append(r.dependants[corner], node)
		}
	}
	r.views[node] = view
	return view
}

// activateAround makes the corners of some faces choose again, and all that look at those faces.
func (r *coneRepairer) activateAround(corners ...NodeID) {
	activate := func(node NodeID) {
		if !r.isActive[node] {
			r.isActive[node] = true
			r.active = append(r.active, node)
		}
	}
	for _, corner := range corners {
		activate(corner)
		for _, dependant := range r.dependants[corner] {
			activate(dependant)
		}
	}
}

// keepChoices ends a repair. It gives the nodes that chose again, and those that they chose, then or now.
func (r *coneRepairer) keepChoices() nodeSet {
	touched := nodeSet{}
	for _, node := range r.active {
		touched.add(node)
		if chosen := r.views[node].chosen; !slices.Equal(chosen, r.chosen[node]) {
			touched.add(r.chosen[node]...)
			touched.add(chosen...)
			r.replaceChoices(node, chosen)
		}
		r.views[node], r.isActive[node] = nil, false
	}
	r.active = r.active[:0]
	return touched
}

func (r *coneRepairer) replaceChoices(node NodeID, chosen []NodeID) {
	for _, old := range r.chosen[node] {
		r.chosenBy[old] = slices.DeleteFunc(r.chosenBy[old], func(other NodeID) bool { return other == node })
	}
	for _, other := range chosen {
		r.chosenBy[other] = append(r.chosenBy[other], node)
	}
	r.chosen[node] = chosen
}
