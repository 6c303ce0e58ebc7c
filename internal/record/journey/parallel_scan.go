package journey

import (
	"sync"

	"thetanet/internal/base/parallel"
)

// ScanAhead is Scan, with the lines found and parsed on other cores. So wanted must be a pure function.
func (l *Log) ScanAhead(wanted func(messageID []byte) bool, visit func(*Entry) error) error {
	found, stopped := make(chan *lineBatch, 1), make(chan struct{})
	var err error
	var reader sync.WaitGroup
	reader.Go(func() {
		defer close(found)
		err = l.eachBatch(wanted, func(batch *lineBatch) bool {
			select {
			case found <- batch:
				return true
			case <-stopped:
				return false
			}
		})
	})
	defer reader.Wait()
	defer close(stopped)
	for batch := range found {
		entries, lineErrs := batch.parse()
		for i := range entries {
			if more, damage := l.offer(&entries[i], lineErrs[i], visit); !more {
				return damage
			}
		}
	}
	return err
}

// lineBatch holds copies of lines, one after another.
type lineBatch struct {
	text  []byte
	lines []lineSpan
}

type lineSpan struct{ from, to, number int }

func (l *Log) eachBatch(wanted func(messageID []byte) bool, visit func(*lineBatch) bool) error {
	const batchBytes, spareBytes = 1 << 20, 1 << 12
	// A damaged log may hold very many short lines, and each gets an Entry.
	const batchLines = 1 << 13
	batch := &lineBatch{}
	err := l.eachWantedLine(wanted, func(line []byte, number int) bool {
		batch.lines = append(batch.lines, lineSpan{len(batch.text), len(batch.text) + len(line), number})
		batch.text = append(append(batch.text, line...), '\n')
		if len(batch.text) < batchBytes && len(batch.lines) < batchLines {
			return true
		}
		full := batch
		batch = &lineBatch{text: make([]byte, 0, batchBytes+spareBytes)}
		return visit(full)
	})
	visit(batch)
	return err
}

func (b *lineBatch) parse() (entries []Entry, lineErrs []error) {
	entries, lineErrs = make([]Entry, len(b.lines)), make([]error, len(b.lines))
	parallel.Ranges(len(b.lines), func(from, to int) {
		for i := from; i < to; i++ {
			line := b.lines[i]
			entries[i].Line = line.number
			lineErrs[i] = parseEntry(b.text[line.from:line.to], &entries[i])
		}
	})
	return entries, lineErrs
}
