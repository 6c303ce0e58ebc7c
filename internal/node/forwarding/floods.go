package forwarding

import (
	"thetanet/internal/routing"
	"thetanet/protocol"
)

// duplicateCache is what a node remembers of flooded messages: for each source, a window of its newest serial numbers.
// It refuses anything older than that window, so no flood can start again and run for ever.
type duplicateCache struct {
	windows map[origin]window
	serial  uint32
	hasSent bool
}

// origin is a source, and the high half of its serial numbers. A source starts to
// count at random, so that its messages after a restart are not taken for old ones.
type origin struct {
	source protocol.Point
	epoch  uint16
}

type window struct {
	newest uint16
	// isSeen is a ring of bits, by serial number.
	isSeen [routing.FloodWindow / 64]uint64
}

func (w *window) bit(number uint16) (word *uint64, mask uint64) {
	return &w.isSeen[number%routing.FloodWindow/64], 1 << (number % 64)
}

func (g *Geographic) nextSerial() uint32 {
	g.ensureState()
	f := &g.floods
	if !f.hasSent {
		f.serial, f.hasSent = g.env.Rand().Uint32(), true
	}
	f.serial++
	return f.serial
}

// record notes a message, and reports whether this is surely its first copy.
func (f *duplicateCache) record(source protocol.Point, serial uint32) (isNew, isTooOld bool) {
	key, number := origin{source, uint16(serial >> 16)}, uint16(serial)
	w, isKnown := f.windows[key]
	if !isKnown || int(number)-int(w.newest) >= routing.FloodWindow {
		w = window{newest: number}
	}
	for w.newest < number {
		w.newest++
		word, mask := w.bit(w.newest)
		*word &^= mask
	}
	if w.newest-number >= routing.FloodWindow {
		return false, true
	}
	word, mask := w.bit(number)
	if *word&mask != 0 {
		return false, false
	}
	*word |= mask
	if f.windows == nil {
		f.windows = map[origin]window{}
	}
	f.windows[key] = w
	return true, false
}

// isFirstCopy judges the header as received.
func (g *Geographic) isFirstCopy(data protocol.Data) bool {
	g.ensureState()
	isNew, isTooOld := g.floods.record(routing.FloodID(&g.header))
	if isTooOld {
		g.traceReceived()
		g.env.Drop(data, routing.RuleTooOld)
	}
	return isNew
}
