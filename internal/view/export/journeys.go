package export

import (
	"errors"
	"iter"

	"thetanet/internal/geometry/scene"
	"thetanet/internal/record/journey"
	"thetanet/internal/record/runfolder"
)

// journeyProperties are a message's row, and the hops that its line leaves out.
type journeyProperties struct {
	*runfolder.Message
	FailedHops int `json:"failed_hops"`
}

// writeJourneys reads the log and the table of messages side by side. Both are in
// time order, so it holds only the messages that are in flight.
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
	open := map[string]*journey.Trace{}
	err = log.Scan(nil, func(entry *journey.Entry) error {
		switch trace := open[entry.MessageID]; {
		case entry.Event == "send":
			open[entry.MessageID] = &journey.Trace{Entries: []journey.Entry{*entry}}
		case trace == nil:
		case entry.Event != "done":
			trace.Entries = append(trace.Entries, *entry)
		default:
			for trace.Message == nil {
				row, found := nextRow()
				if !found {
					break
				}
				if owner := open[row.ID]; owner != nil {
					owner.Message = &row
				}
			}
			if trace.Message != nil {
				legs := trace.Legs()
				failedHops := trace.CountHops(legs, journey.FailedHop)
				c.addLines(journeyProperties{trace.Message, failedHops}, e.linesOf(trace, legs)...)
			}
			delete(open, entry.MessageID)
		}
		return nil
	})
	stop()
	return errors.Join(err, tableErr)
}

// linesOf returns the route, and then the hops of any other copies. Each gap starts a new line.
func (e *exporter) linesOf(trace *journey.Trace, legs []journey.Leg) (lines [][]scene.XY) {
	for _, fate := range []journey.Fate{journey.OnRoute, journey.OtherCopy} {
		at := -1
		for i, leg := range legs {
			hop := &trace.Entries[i]
			if hop.Event != "hop" || leg.Fate != fate {
				continue
			}
			from, to := e.nodes.Find(hop.From), e.nodes.Find(hop.To)
			if from < 0 || to < 0 {
				continue
			}
			if from != at {
				lines = append(lines, []scene.XY{e.places[from]})
			}
			last := len(lines) - 1
			lines[last] = append(lines[last], e.places[to])
			at = to
		}
	}
	return lines
}
