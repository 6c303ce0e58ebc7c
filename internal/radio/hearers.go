package radio

import (
	"cmp"
	"math"
	"slices"
)

// power is a received power in fixed point, so that signals add and subtract
// exactly, in any order.
type power int64

// noisePower is the noise floor, which sets the scale of all powers.
const noisePower power = 1 << 16

// hearer is a radio at which some sender's signal is above the cut-off.
type hearer struct {
	id       ID
	strength float32 // a power, in half the space
}

// maxCachedHearers bounds the lists' memory to 256 MiB.
const maxCachedHearers = 32 << 20

// hearerLists finds who hears each radio, when it first sends.
type hearerLists struct {
	*propagation
	grid    *grid
	lists   [][]hearer // nil where not known
	cached  int        // hearers in all the lists
	budget  int
	evictee int // the list to forget next
	scratch []hearer
}

func newHearerLists(p *propagation) *hearerLists {
	return &hearerLists{propagation: p, lists: make([][]hearer, len(p.positions)), budget: maxCachedHearers}
}

// of lists the hearers of a radio by ascending id. The list is never changed.
func (h *hearerLists) of(from ID) []hearer {
	if h.lists[from] == nil {
		h.build(from)
	}
	return h.lists[from]
}

func (h *hearerLists) build(from ID) {
	if h.grid == nil {
		h.grid = newGrid(h.positions, h.reach())
	}
	here, found := h.positions[from], h.scratch[:0]
	for strip := range h.grid.around(here) {
		for _, other := range strip {
			if other.id == from || !h.inReach(from, other.id, squaredDistance(here, other.Position)) {
				continue
			}
			if strength := h.strength(from, other.id); strength > 0 {
				found = append(found, hearer{other.id, strength})
			}
		}
	}
	slices.SortFunc(found, func(a, b hearer) int { return cmp.Compare(a.id, b.id) })
	h.scratch = found
	h.makeRoom(len(found))
	h.lists[from] = append([]hearer{}, found...)
}

// strength is that of a's signal at b, or 0 below the cut-off.
func (h *hearerLists) strength(a, b ID) float32 {
	// Links are the same both ways, and a search costs less than tracing walls.
	if back := h.lists[b]; back != nil && h.wallLoss != nil {
		return strengthAt(back, a)
	}
	return float32(math.Round(h.snr(a, b) * float64(noisePower)))
}

// strengthAt looks a radio up in a list of hearers, and gives 0 if it is absent.
func strengthAt(list []hearer, id ID) float32 {
	if i, found := slices.BinarySearchFunc(list, id, func(h hearer, id ID) int { return int(h.id - id) }); found {
		return list[i].strength
	}
	return 0
}

// makeRoom forgets lists until a new one fits. They can be built again, so only speed suffers.
func (h *hearerLists) makeRoom(hearers int) {
	for h.cached > 0 && h.cached+hearers > h.budget {
		h.cached -= len(h.lists[h.evictee])
		h.lists[h.evictee] = nil
		h.evictee = (h.evictee + 1) % len(h.lists)
	}
	h.cached += hearers
}
