package scheduler

import "math/bits"

const (
	digitBits = 6
	slots     = 1 << digitBits
	levels    = (63 + digitBits - 1) / digitBits
	chunkSize = 15 // with its count and link, a chunk takes 256 bytes
)

// wheel is a hierarchical timing wheel, which sorts by radix as late as it can.
// Read times in base 64: an event lies on the level of the highest digit in
// which its time differs from the origin, in the slot of its own digit there.
// So the lowest slot of the lowest level holds the earliest events, and an
// event moves at most once for each level, however many are pending.
type wheel struct {
	origin     Time // no event is earlier, now or to come
	usedLevels uint64
	usedSlots  [levels]uint64
	buckets    [levels][slots]bucket
	spare      *chunk
}

// bucket lists the events of one slot in their order of arrival.
type bucket struct {
	first, last *chunk
	earliest    Time
}

// A chunk is a piece of a bucket. All buckets draw on one pool of chunks, so
// memory follows the number of pending events.
type chunk struct {
	count  int
	next   *chunk
	events [chunkSize]event
}

func (w *wheel) add(e event) {
	level := uint(bits.Len64(uint64(e.at^w.origin)|1)-1) / digitBits
	slot := uint64(e.at) >> (level * digitBits) % slots
	b := &w.buckets[level][slot]
	if b.last == nil {
		c := w.newChunk()
		*b = bucket{c, c, e.at}
		w.usedLevels |= 1 << level
		w.usedSlots[level] |= 1 << slot
	} else if b.last.count == chunkSize {
		b.last.next = w.newChunk()
		b.last = b.last.next
	}
	b.earliest = min(b.earliest, e.at)
	b.last.events[b.last.count] = e
	b.last.count++
}

// lowest finds the earliest bucket of a wheel that is not empty.
func (w *wheel) lowest() (level, slot int) {
	level = bits.TrailingZeros64(w.usedLevels)
	return level, bits.TrailingZeros64(w.usedSlots[level])
}

func (w *wheel) earliest() (Time, bool) {
	if w.usedLevels == 0 {
		return 0, false
	}
	level, slot := w.lowest()
	return w.buckets[level][slot].earliest, true
}

// takeEarliest moves to a slice some events that precede all the others: at
// most a chunk of them, unless they share one instant. The origin may advance
// to the earliest.
func (w *wheel) takeEarliest(to []event) []event {
	for w.usedLevels != 0 {
		level, slot := w.lowest()
		b := w.buckets[level][slot]
		w.buckets[level][slot] = bucket{}
		w.usedSlots[level] &^= 1 << slot
		if w.usedSlots[level] == 0 {
			w.usedLevels &^= 1 << level
		}
		w.origin = b.earliest
		if level == 0 || b.first == b.last {
			for c := b.first; c != nil; c = w.recycle(c) {
				to = append(to, c.events[:c.count]...)
			}
			break
		}
		for c := b.first; c != nil; c = w.recycle(c) {
			for _, e := range c.events[:c.count] {
				w.add(e)
			}
		}
	}
	return to
}

func (w *wheel) newChunk() *chunk {
	c := w.spare
	if c == nil {
		return new(chunk)
	}
	w.spare = c.next
	c.next, c.count = nil, 0
	return c
}

// recycle returns a chunk to the pool, and returns the one that followed it.
func (w *wheel) recycle(c *chunk) *chunk {
	next := c.next
	c.next, w.spare = w.spare, c
	return next
}
