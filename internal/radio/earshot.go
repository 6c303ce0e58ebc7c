package radio

import (
	"cmp"
	"math"
	"slices"
	"sort"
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

// earshot is all the hearers of one radio. Its lists are by ascending id, and never change.
type earshot struct {
	plain []hearer
	// faint hearers could neither lock on to the signal nor find the channel
	// busy with it alone. For them it only adds to other signals.
	faint []hearer
}

func (e *earshot) size() int { return len(e.plain) + len(e.faint) }

// strengthAt looks a radio up, and gives 0 if it is out of earshot.
func (e *earshot) strengthAt(id ID) float32 {
	for _, list := range [...][]hearer{e.plain, e.faint} {
		if i := sort.Search(len(list), func(i int) bool { return list[i].id >= id }); i < len(list) && list[i].id == id {
			return list[i].strength
		}
	}
	return 0
}

// maxCachedHearers bounds the lists' memory to 256 MiB.
const maxCachedHearers = 32 << 20

// earshots finds who hears each radio, when it first sends.
type earshots struct {
	*propagation
	faintBelow power
	grid       *grid
	known      []*earshot // by radio
	cached     int        // hearers in all that are known
	budget     int
	evictee    int // the radio to forget next
	scratch    earshot
}

func newEarshots(p *propagation, faintBelow power) *earshots {
	return &earshots{propagation: p, faintBelow: faintBelow, known: make([]*earshot, len(p.positions)), budget: maxCachedHearers}
}

func (e *earshots) of(from ID) *earshot {
	if e.known[from] == nil {
		e.find(from)
	}
	return e.known[from]
}

func (e *earshots) find(from ID) {
	if e.grid == nil {
		e.grid = newGrid(e.positions, e.reach())
	}
	here, plain, faint := e.positions[from], e.scratch.plain[:0], e.scratch.faint[:0]
	for strip := range e.grid.around(here) {
		for _, other := range strip {
			if other.id == from || !e.inReach(from, other.id, squaredDistance(here, other.Position)) {
				continue
			}
			switch strength := e.strength(from, other.id); {
			case strength == 0:
			case power(strength) < e.faintBelow:
				faint = append(faint, hearer{other.id, strength})
			default:
				plain = append(plain, hearer{other.id, strength})
			}
		}
	}
	e.scratch = earshot{plain, faint}
	e.makeRoom(e.scratch.size())
	e.known[from] = &earshot{sortedCopy(plain), sortedCopy(faint)}
}

func sortedCopy(hearers []hearer) []hearer {
	slices.SortFunc(hearers, func(a, b hearer) int { return cmp.Compare(a.id, b.id) })
	return slices.Clone(hearers)
}

// strength is that of a's signal at b, or 0 below the cut-off.
func (e *earshots) strength(a, b ID) float32 {
	// Links are the same both ways, and a search costs less than tracing walls.
	if e.wallLoss != nil && e.known[b] != nil {
		return e.known[b].strengthAt(a)
	}
	return float32(math.Round(e.snr(a, b) * float64(noisePower)))
}

// makeRoom forgets earshots until a new one fits. They can be found again, so only speed suffers.
func (e *earshots) makeRoom(hearers int) {
	for ; e.cached > 0 && e.cached+hearers > e.budget; e.evictee = (e.evictee + 1) % len(e.known) {
		if old := e.known[e.evictee]; old != nil {
			e.cached -= old.size()
			e.known[e.evictee] = nil
		}
	}
	e.cached += hearers
}
