package placement

import "slices"

// graph is all that can be reached from some roots.
type graph struct {
	roots      []vertex
	neighbours func(vertex) []vertex
}

// joining links some vertices, given in order, to each other, as a backhaul links sinks.
func (g graph) joining(joined []vertex) graph {
	if len(joined) < 2 {
		return g
	}
	return graph{g.roots, func(v vertex) []vertex {
		at, isJoined := slices.BinarySearch(joined, v)
		if !isJoined {
			return g.neighbours(v)
		}
		return slices.Concat(g.neighbours(v), joined[:at], joined[at+1:])
	}}
}

// survey finds how a graph hangs together. Its results hold for the vertices that its last search reached.
type survey struct {
	group []int32
	// holdsTerminal is by group.
	holdsTerminal []bool
	// pieces counts the groups of terminals that a vertex's death would leave of its own group.
	pieces  []int32
	reached []vertex
	// cutOff is in the order of reached. It counts the terminals that a vertex's death parts from the root, with itself.
	cutOff []int32

	order []int32 // from 1; 0 is not reached
	stack []visit
}

// visit is a vertex on the path of a depth-first search.
type visit struct {
	at      vertex
	untried []vertex
	// highest is the least order that its branch has a link to, and terminals counts those in the branch.
	highest, terminals int32
}

func newSurvey(vertices int) *survey {
	return &survey{group: make([]int32, vertices), pieces: make([]int32, vertices), order: make([]int32, vertices)}
}

func (s *survey) reset() {
	for _, v := range s.reached {
		s.order[v] = 0
	}
	s.reached, s.holdsTerminal = s.reached[:0], s.holdsTerminal[:0]
}

func (s *survey) reach(v vertex) {
	s.reached = append(s.reached, v)
	s.order[v], s.group[v] = int32(len(s.reached)), int32(len(s.holdsTerminal))
}

// isAnchored reports whether a vertex is in a group that holds a terminal.
func (s *survey) isAnchored(v vertex) bool { return s.order[v] > 0 && s.holdsTerminal[s.group[v]] }

// label finds the groups that are left without one vertex, and counts those that hold a terminal.
func (s *survey) label(g graph, isTerminal []bool, without vertex) (groups int) {
	s.reset()
	for _, root := range g.roots {
		if s.order[root] > 0 || root == without {
			continue
		}
		holdsTerminal, next := false, len(s.reached)
		for s.reach(root); next < len(s.reached); next++ {
			v := s.reached[next]
			holdsTerminal = holdsTerminal || isTerminal[v]
			for _, w := range g.neighbours(v) {
				if s.order[w] == 0 && w != without {
					s.reach(w)
				}
			}
		}
		s.holdsTerminal = append(s.holdsTerminal, holdsTerminal)
		if holdsTerminal {
			groups++
		}
	}
	return groups
}

// findCuts is label, and fills in pieces too, by Hopcroft and Tarjan's depth-first search.
func (s *survey) findCuts(g graph, isTerminal []bool) (groups int) {
	s.reset()
	s.cutOff = s.cutOff[:0]
	for _, root := range g.roots {
		if s.order[root] > 0 {
			continue
		}
		first := len(s.reached)
		terminals := s.searchDepthFirst(g, isTerminal, root)
		for i, v := range s.reached[first:] {
			if s.cutOff[first+i] < terminals {
				s.pieces[v]++ // the rest of the group
			}
		}
		s.holdsTerminal = append(s.holdsTerminal, terminals > 0)
		if terminals > 0 {
			groups++
		}
	}
	return groups
}

// searchDepthFirst keeps a stack of its own, as a path may lead through every site. It counts the group's terminals.
func (s *survey) searchDepthFirst(g graph, isTerminal []bool, root vertex) (terminals int32) {
	s.descend(g, isTerminal, root)
	for {
		top := &s.stack[len(s.stack)-1]
		if next := s.nextUnreached(top); next != none {
			s.descend(g, isTerminal, next)
			continue
		}
		branch := *top
		s.stack = s.stack[:len(s.stack)-1]
		if len(s.stack) == 0 {
			return branch.terminals
		}
		parent := &s.stack[len(s.stack)-1]
		parent.highest = min(parent.highest, branch.highest)
		parent.terminals += branch.terminals
		if branch.highest >= s.order[parent.at] && branch.terminals > 0 {
			s.pieces[parent.at]++
			s.cutOff[s.order[parent.at]-1] += branch.terminals
		}
	}
}

func (s *survey) descend(g graph, isTerminal []bool, v vertex) {
	s.reach(v)
	s.pieces[v] = 0
	entered := visit{at: v, untried: g.neighbours(v), highest: s.order[v]}
	if isTerminal[v] {
		entered.terminals = 1
	}
	s.cutOff = append(s.cutOff, entered.terminals)
	s.stack = append(s.stack, entered)
}

func (s *survey) nextUnreached(from *visit) vertex {
	for i, w := range from.untried {
		if s.order[w] == 0 {
			from.untried = from.untried[i+1:]
			return w
		}
		from.highest = min(from.highest, s.order[w])
	}
	return none
}
