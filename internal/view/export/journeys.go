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
	open := map[string]*journey.Story{}
	err = log.Scan(nil, func(entry *journey.Entry) error {
		switch story := open[entry.MessageID]; {
		case entry.Event == "send":
			open[entry.MessageID] = &journey.Story{Entries: []journey.Entry{*entry}}
		case story == nil:
		case entry.Event != "done":
			story.Entries = append(story.Entries, *entry)
		default:
			for story.Message == nil {
				row, found := nextRow()
				if !found {
					break
				}
				if owner := open[row.ID]; owner != nil {
					owner.Message = &row
				}
			}
			if story.Message != nil {
				legs := story.Legs()
				c.addLines(journeyProperties{story.Message, story.FailedHops(legs)}, e.linesOf(story, legs)...)
			}
			delete(open, entry.MessageID)
		}
		return nil
	})
	stop()
	return errors.Join(err, tableErr)
}

// linesOf gives the route, and then the hops of any other copies. A new line starts where a hop does not follow on.
func (e *exporter) linesOf(story *journey.Story, legs []journey.Leg) (lines [][]scene.XY) {
	for _, fate := range []journey.Fate{journey.OnRoute, journey.OtherCopy} {
		at := -1
		for i, leg := range legs {
			hop := &story.Entries[i]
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
