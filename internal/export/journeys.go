package export

import (
	"errors"
	"iter"

	"thetanet/internal/journey"
	"thetanet/internal/runfolder"
	"thetanet/internal/scene"
)

// trip is a message that is under way in the log.
type trip struct {
	row *runfolder.Message
	// lines holds its hops. A new line starts where a hop does not follow on from the last.
	lines [][]scene.XY
	at    int
}

// writeJourneys reads the log and the table of messages side by side. Both are in
// the order of time, so it holds only the messages that are under way.
func (e *exporter) writeJourneys(c *collection) error {
	log, err := journey.Open(e.dir)
	if err != nil {
		return err
	}
	var tableErr error
	nextRow, stop := iter.Pull(func(yield func(runfolder.Message) bool) {
		isWanted := true
		tableErr = runfolder.ReadMessages(e.dir, func(m runfolder.Message) { isWanted = isWanted && yield(m) })
	})
	open := map[string]*trip{}
	err = log.Scan(nil, func(entry *journey.Entry) error {
		switch t := open[entry.MessageID]; {
		case entry.Event == "send":
			open[entry.MessageID] = &trip{at: -1}
		case t != nil && entry.Event == "hop":
			e.extend(t, e.nodes.Find(entry.From), e.nodes.Find(entry.To))
		case t != nil && entry.Event == "done":
			for t.row == nil {
				row, found := nextRow()
				if !found {
					break
				}
				if owner := open[row.ID]; owner != nil {
					owner.row = &row
				}
			}
			if t.row != nil {
				c.addLines(t.row, t.lines...)
			}
			delete(open, entry.MessageID)
		}
		return nil
	})
	stop()
	return errors.Join(err, tableErr)
}

func (e *exporter) extend(t *trip, from, to int) {
	if from < 0 || to < 0 {
		return
	}
	if from != t.at {
		t.lines = append(t.lines, []scene.XY{e.places[from]})
	}
	last := len(t.lines) - 1
	t.lines[last], t.at = append(t.lines[last], e.places[to]), to
}
