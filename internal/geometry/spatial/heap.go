package spatial

// Heap is a queue of items, with the least key first.
type Heap[Key int64 | float64] []heapEntry[Key]

type heapEntry[Key any] struct {
	item int32
	key  Key
}

// Push adds an item.
func (h *Heap[Key]) Push(item int32, key Key) {
	*h = append(*h, heapEntry[Key]{})
	entries := *h
	at := len(entries) - 1
	for ; at > 0 && entries[(at-1)/2].key > key; at = (at - 1) / 2 {
		entries[at] = entries[(at-1)/2]
	}
	entries[at] = heapEntry[Key]{item, key}
}

// Pop removes the first item. The heap must not be empty.
func (h *Heap[Key]) Pop() int32 {
	entries := *h
	first, size := entries[0].item, len(entries)-1
	moved, at := entries[size], 0
	for child := 1; child < size; at, child = child, 2*child+1 {
		child += oneIf(entries[child+1].key < entries[child].key)
		if entries[child].key >= moved.key {
			break
		}
		entries[at] = entries[child]
	}
	entries[at] = moved
	*h = entries[:size]
	return first
}

// oneIf compiles to no branch, which here could not be predicted.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
