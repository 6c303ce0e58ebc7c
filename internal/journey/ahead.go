package journey

import (
	"slices"
	"sync"
)

// ScanAhead is Scan, but another core finds the lines meanwhile. So wanted must depend on nothing but its id.
func (l *Log) ScanAhead(wanted func(messageID []byte) bool, visit func(*Entry) error) error {
	return l.parse(l.wantedLines(wanted).ahead, visit)
}

// ahead reads in a goroutine of its own, at most a few batches before visit. That has ended when it returns.
func (read lines) ahead(visit func(line []byte, number int) bool) error {
	const batchBytes = 1 << 16
	type numbered struct {
		line   []byte
		number int
	}
	found, stopped := make(chan []numbered, batches), make(chan struct{})
	var err error
	var reader sync.WaitGroup
	reader.Go(func() {
		defer close(found)
		var batch []numbered
		size := 0
		handOver := func() bool {
			select {
			case found <- batch:
				batch, size = nil, 0
				return true
			case <-stopped:
				return false
			}
		}
		err = read(func(line []byte, number int) bool {
			batch = append(batch, numbered{slices.Clone(line), number})
			size += len(line) + 1
			return size < batchBytes || handOver()
		})
		handOver()
	})
	defer reader.Wait()
	defer close(stopped)
	for batch := range found {
		for _, next := range batch {
			if !visit(next.line, next.number) {
				return nil
			}
		}
	}
	return err
}
