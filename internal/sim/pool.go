package sim

// pool recycles values, so that a run's memory follows what is in flight. A
// value stays where it is while others come and go.
type pool[T any] struct {
	items  []*T
	unused []uint32
}

func (p *pool[T]) take() (slot uint32, item *T) {
	if last := len(p.unused) - 1; last >= 0 {
		slot, p.unused = p.unused[last], p.unused[:last]
		return slot, p.items[slot]
	}
	p.items = append(p.items, new(T))
	return uint32(len(p.items) - 1), p.items[len(p.items)-1]
}

func (p *pool[T]) release(slot uint32) { p.unused = append(p.unused, slot) }

func (p *pool[T]) inUse() int { return len(p.items) - len(p.unused) }
