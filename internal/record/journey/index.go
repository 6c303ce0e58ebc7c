package journey

import (
	"cmp"
	"iter"
	"slices"

	"github.com/google/uuid"
)

// Index tells between which bytes of a log each message's lines lie, so that a reader of a few can pass over the rest.
// A Writer makes it, and it is never stored. The network's lines and the closing one count as the nil message's.
type Index struct {
	sections map[uuid.UUID]*section // nil once the messages are too many
	last     *section
	lastID   uuid.UUID
	lines    int
}

// section is some whole lines of a log.
type section struct {
	from, to  int64
	firstLine int
}

// mostIndexed keeps a run's memory flat.
const mostIndexed = 1 << 16

func newIndex() *Index { return &Index{sections: map[uuid.UUID]*section{}, lines: 1} }

// add notes the next line after the preamble.
func (x *Index) add(id uuid.UUID, from, to int64) {
	x.lines++
	if x.sections == nil {
		return
	}
	if x.last == nil || id != x.lastID {
		x.last, x.lastID = x.sections[id], id
	}
	if x.last == nil {
		x.last = &section{from: from, firstLine: x.lines}
		x.sections[id] = x.last
	}
	x.last.to = to
	if len(x.sections) > mostIndexed {
		x.sections = nil
	}
}

// Narrowed gives the same log for scans that want only some messages. Without an index, that is all of it.
func (l *Log) Narrowed(index *Index, messageIDs iter.Seq[string]) *Log {
	if index == nil || index.sections == nil {
		return l
	}
	sections := []section{*index.sections[uuid.Nil]}
	for text := range messageIDs {
		if id, err := uuid.Parse(text); err == nil && index.sections[id] != nil {
			sections = append(sections, *index.sections[id])
		}
	}
	return &Log{Preamble: l.Preamble, path: l.path, sections: joined(sections)}
}

// joined puts sections in order, and makes one of those that overlap.
func joined(sections []section) (apart []section) {
	slices.SortFunc(sections, func(a, b section) int { return cmp.Compare(a.from, b.from) })
	for _, next := range sections {
		if last := len(apart) - 1; last >= 0 && next.from <= apart[last].to {
			apart[last].to = max(apart[last].to, next.to)
		} else {
			apart = append(apart, next)
		}
	}
	return apart
}
