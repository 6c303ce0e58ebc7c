package reliability

import (
	"math/bits"
	"slices"
)

// spread knows in which draws each node is reached from some sources. It only grows as nodes come up, and goes
// back by an undo log.
//
// With a limit on the hops, a node has a layer for each count from 0 to the limit, holding the draws in which it is
// reached in at most that many. Without one it has a single layer.
type spread struct {
	*network
	layers int
	// reached and offered have a set of draws for each layer of each node. Those offered still wait in the queue.
	reached, offered drawSet
	isQueued         []bool
	queue            []layerID
	// missed counts, by slot, the draws in which a node is not reached.
	missed []int32

	marks  []mark
	gains  []gain
	raised []slot
	// news is scratch space.
	news []gain
}

// layerID is slot × layers + hops.
type layerID int32

// gain is some draws within one word.
type gain struct {
	word  int32
	draws uint64
}

type mark struct {
	gains, raised int
	missed        []int32
}

func newSpread(n *network, hops int) *spread {
	s := &spread{network: n, layers: hops + 1}
	s.fit()
	return s
}

// fit makes room for new slots.
func (s *spread) fit() {
	more := len(s.nodes) - len(s.missed)
	s.missed = append(s.missed, slices.Repeat([]int32{int32(s.draws())}, more)...)
	s.isQueued = append(s.isQueued, make([]bool, more*s.layers)...)
	s.reached = append(s.reached, make(drawSet, more*s.layers*s.words)...)
	s.offered = append(s.offered, make(drawSet, more*s.layers*s.words)...)
}

func (s *spread) layer(node slot, hops int) layerID { return layerID(int(node)*s.layers + hops) }

func (s *spread) in(sets drawSet, layer layerID) drawSet { return sets[int(layer)*s.words:][:s.words] }

// within returns the draws in which a node is reached in at most so many hops.
func (s *spread) within(node slot, hops int) drawSet { return s.in(s.reached, s.layer(node, hops)) }

// next returns the layer one hop on, if the limit allows that hop.
func (s *spread) next(hops int) (further int, isAllowed bool) {
	if s.layers == 1 {
		return 0, true
	}
	return hops + 1, hops+1 < s.layers
}

// raise brings nodes up, and spreads the sinks' reach through them.
func (s *spread) raise(nodes ...slot) {
	for _, node := range nodes {
		if s.nodes[node].role.isSink() {
			fill(s.in(s.offered, s.layer(node, 0)))
			s.enqueue(s.layer(node, 0))
		} else {
			s.pull(node)
		}
	}
	for _, node := range nodes {
		s.nodes[node].isUp = true
	}
	s.raised = append(s.raised, nodes...)
	s.settle(noSlot)
}

// pull offers a node the draws of its neighbours that are up.
func (s *spread) pull(to slot) {
	for _, link := range s.nodes[to].links {
		from := &s.nodes[link.to]
		if !from.isUp || from.role == Leaf || int(s.missed[link.to]) == s.draws() {
			continue
		}
		for hops := range max(1, s.layers-1) {
			further, _ := s.next(hops)
			offered := s.in(s.offered, s.layer(to, further))
			for i, word := range s.within(link.to, hops) {
				offered[i] |= word & link.works[i]
			}
			s.enqueue(s.layer(to, further))
			s.work += callWork + s.words
		}
	}
}

// flowFrom spreads some draws from one node, which may be a leaf.
func (s *spread) flowFrom(source slot, draws drawSet) {
	copy(s.in(s.offered, s.layer(source, 0)), draws)
	s.enqueue(s.layer(source, 0))
	s.settle(source)
}

func (s *spread) enqueue(layer layerID) {
	if !s.isQueued[layer] {
		s.isQueued[layer] = true
		s.queue = append(s.queue, layer)
	}
}

// settle passes the offered draws on until nothing changes. No leaf passes any on, unless it is the source.
func (s *spread) settle(source slot) {
	for head := 0; head < len(s.queue); head++ { //nolint:intrange // the queue grows
		layer := s.queue[head]
		s.isQueued[layer] = false
		from, hops := slot(int(layer)/s.layers), int(layer)%s.layers
		s.accept(from, hops)
		further, isAllowed := s.next(hops)
		if isAllowed && len(s.news) > 0 && (s.nodes[from].role != Leaf || from == source) {
			s.passOn(from, further)
		}
	}
	s.queue = s.queue[:0]
}

// accept moves the draws that a layer was offered to it and to the later layers, and leaves the new ones in news.
func (s *spread) accept(node slot, hops int) {
	offered, reached := s.in(s.offered, s.layer(node, hops)), s.within(node, hops)
	s.news = s.news[:0]
	for i, word := range offered {
		if word &^= reached[i]; word != 0 {
			s.news = append(s.news, gain{int32(i), word})
		}
	}
	clear(offered)
	// A draw that one layer already has is in all the later ones.
	added := s.addNews(s.layer(node, hops))
	for later := hops + 1; later < s.layers && added > 0; later++ {
		added = s.addNews(s.layer(node, later))
	}
	s.missed[node] -= int32(added)
	s.work += callWork + s.words
}

// addNews returns how many of their draws a layer lacked.
func (s *spread) addNews(layer layerID) (added int) {
	first := int32(int(layer) * s.words)
	for _, news := range s.news {
		word := first + news.word
		draws := news.draws &^ s.reached[word]
		s.reached[word] |= draws
		added += bits.OnesCount64(draws)
		if len(s.marks) > 0 && draws != 0 {
			s.gains = append(s.gains, gain{word, draws})
		}
	}
	s.work += 3 * len(s.news)
	return added
}

func (s *spread) passOn(from slot, further int) {
	for _, link := range s.nodes[from].links {
		if !s.nodes[link.to].isUp || s.layers == 1 && s.missed[link.to] == 0 {
			continue
		}
		layer := s.layer(link.to, further)
		if offer(s.news, link.works, s.in(s.reached, layer), s.in(s.offered, layer)) {
			s.enqueue(layer)
		}
		s.work += callWork + 2*len(s.news)
	}
}

// offer is the search's innermost loop. It reports whether any draw is new.
func offer(news []gain, works, reached, offered drawSet) bool {
	reached, offered = reached[:len(works)], offered[:len(works)]
	all := uint64(0)
	for _, n := range news {
		draws := n.draws & works[n.word] &^ reached[n.word]
		offered[n.word] |= draws
		all |= draws
	}
	return all != 0
}

// mark remembers the state, for undo.
func (s *spread) mark() {
	s.marks = append(s.marks, mark{len(s.gains), len(s.raised), slices.Clone(s.missed)})
	s.work += len(s.missed) / 2
}

// undo goes back to the last mark, and removes that.
func (s *spread) undo() {
	last := s.marks[len(s.marks)-1]
	s.marks = s.marks[:len(s.marks)-1]
	for _, gained := range s.gains[last.gains:] {
		s.reached[gained.word] &^= gained.draws
	}
	for _, node := range s.raised[last.raised:] {
		s.nodes[node].isUp = false
	}
	s.gains, s.raised = s.gains[:last.gains], s.raised[:last.raised]
	for node := copy(s.missed, last.missed); node < len(s.missed); node++ {
		s.missed[node] = int32(s.draws())
	}
}

// forget leaves no node reached.
func (s *spread) forget() {
	size := s.layers * s.words
	for node, missed := range s.missed {
		if int(missed) < s.draws() {
			clear(s.reached[node*size:][:size])
			s.missed[node] = int32(s.draws())
		}
	}
	s.work += len(s.missed) / 2
}

// reset also puts every node down, for new draws.
func (s *spread) reset() {
	s.forget()
	for node := range s.nodes {
		s.nodes[node].isUp = false
	}
	s.raised = s.raised[:0]
}

// withEachDown visits the states in which all of some nodes are up but one. They start down. By halving the list,
// each is raised only a logarithmic number of times.
func (s *spread) withEachDown(nodes []slot, visit func(down slot)) {
	if len(nodes) <= 1 {
		for _, node := range nodes {
			visit(node)
		}
		return
	}
	halves := [2][]slot{nodes[:len(nodes)/2], nodes[len(nodes)/2:]}
	for i, half := range halves {
		s.mark()
		s.raise(halves[1-i]...)
		s.withEachDown(half, visit)
		s.undo()
	}
}
