package report

import (
	"cmp"
	"slices"

	"thetanet/internal/base/outcome"
	"thetanet/internal/record/journey"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/view/layout"
)

// readMessages fills the table and the charts. It gives the messages whose journeys are wanted, most wanted first.
func (d *draft) readMessages(log *journey.Log) []*message {
	all := newChooser(d.budget.messages)
	// Of a sampled log, the table needs both the worst messages and those that can be replayed.
	logged, isLogged := all, (*lotSet)(nil)
	if log != nil && log.IsSample {
		logged, isLogged = newChooser(d.budget.messages), new(lotSet)
		// Any damage is met again, and told, when the journeys are read.
		_ = log.Scan(func(id []byte) bool { isLogged.add(lotOf(id)); return false }, func(*journey.Entry) error { return nil })
	}
	charts, rows := newCharts(d.summary), 0
	err := runfolder.ReadMessages(d.dir, func(row runfolder.Message) {
		rows++
		charts.add(&row)
		m := &message{Message: row, lot: lotOf([]byte(row.ID))}
		if all.offer(m); isLogged != nil && isLogged.has(m.lot) {
			logged.offer(m)
		}
	})
	d.check(runfolder.MessagesFile, err, rows, int(d.summary.Sent))
	d.data.Charts = charts.finish()

	cost := d.stepsOf
	candidates := logged.ranked(cost)
	table := append(all.ranked(cost), candidates...)
	slices.SortFunc(table, func(a, b *message) int { return cmp.Or(cmp.Compare(a.Sent, b.Sent), byLot(a, b)) })
	d.data.Messages = slices.Compact(table)
	d.data.Reasons = map[string]string{}
	for _, m := range d.data.Messages {
		for i, id := range []*string{&m.Source, &m.Destination, &m.EndedAt} {
			m.Nodes[i] = d.nodes.Find(*id)
			*id = layout.ClipID(*id, longestID)
		}
		m.ID, m.Outcome = layout.Clip(m.ID, longestID), layout.Clip(m.Outcome, longestID)
		if m.Outcome != outcome.Delivered && d.data.Reasons[m.Outcome] == "" {
			d.data.Reasons[m.Outcome] = meaningOf(m.Outcome)
		}
	}
	if len(d.data.Messages) < rows {
		d.omit("The table lists %s of the %s messages: the worst, those nearest to their bound, the lost of each kind, and a fair sample. The figures and the charts count them all.", len(d.data.Messages), rows)
	}
	return candidates
}

// stepsOf guesses the steps of a journey before it is read.
func (d *draft) stepsOf(m *message) int {
	hops := max(m.Hops, 0)
	// Where messages are flooded, the hops of all their copies far outnumber those of any route.
	if each := d.summary.Hops / max(d.summary.Sent, 1); d.summary.Delivered > 0 && float64(each) > d.summary.RouteHops.Max {
		hops = max(hops, int(min(each, uint64(len(d.nodes.List)))))
	}
	return min(hops, d.longestJourney()) + 2
}

// recount makes what it can of a lost summary. Its quantiles are unknown.
func recount(dir string) *runfolder.Summary {
	s := &runfolder.Summary{Name: "Unfinished run", Dropped: map[string]uint64{}}
	add := func(spread *runfolder.Spread, v float64) {
		spread.Mean += (v - spread.Mean) / float64(s.Delivered)
		spread.Max = max(spread.Max, v)
	}
	// Any damage is met again, and told, when the table is filled.
	_ = runfolder.ReadMessages(dir, func(m runfolder.Message) {
		s.Sent++
		switch {
		case m.Outcome == outcome.Delivered && m.Stretch != nil && m.Latency != nil:
			s.Delivered++
			add(&s.Stretch, *m.Stretch)
			add(&s.RouteHops, float64(m.Hops))
			add(&s.Latency, *m.Latency)
		case len(s.Dropped) < mostReasons || s.Dropped[m.Outcome] > 0:
			s.Dropped[m.Outcome]++
		}
	})
	return s
}
