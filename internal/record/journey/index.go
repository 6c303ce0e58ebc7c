package journey

import (
	"cmp"
	"iter"
	"slices"

	"github.com/google/uuid"
)

// Index holds the byte range of each message's lines in a log, so that a reader of a few can skip the rest.
// A Writer makes it, and it is never stored. The network's lines and the closing one count as the nil message's.
type Index struct {
	sections map[uuid.UUID]*section // nil once the messages are too many
	last     *section
	lastID   uuid.UUID
	lines    int
}

// section is a range of lines of a log.
type section struct {
	from, to  int64
	firstLine int
}

// maxIndexed bounds a run's memory.
const maxIndexed = 1 << 16

func newIndex() *Index { return &Index{sections: map[uuid.UUID]*section{}, lines: 1} }

// add records the next line after the preamble.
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
	if len(x.sections) > maxIndexed {
		x.sections = nil
	}
}

// Narrowed returns the same log for scans that want only some messages. Without an index, that is all of it.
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
	return &Log{Preamble: l.Preamble, path: l.path, sections: merged(sections)}
}

// merged sorts sections, and merges those that overlap.
func merged(sections []section) (disjoint []section) {
	slices.SortFunc(sections, func(a, b section) int { return cmp.Compare(a.from, b.from) })
	for _, next := range sections {
		if last := len(disjoint) - 1; last >= 0 && next.from <= disjoint[last].to {
			disjoint[last].to = max(disjoint[last].to, next.to)
		} else {
			disjoint = append(disjoint, next)
		}
	}
	return disjoint
}
