package verify

import (
	"iter"
	"strings"

	"thetanet/internal/record/journey"
	"thetanet/internal/record/runfolder"
)

// table reads the messages beside the log. Both list them in the order of their ends.
type table struct {
	next func() (runfolder.Message, bool)
	stop func()
	// isCutOff is set once it has ended, if rows may be missing for a good reason.
	isCutOff bool
}

func openTable(dir, prefix string) *table {
	t := &table{}
	t.next, t.stop = iter.Pull(func(yield func(runfolder.Message) bool) {
		isWanted := true
		err := runfolder.ReadMessages(dir, func(m runfolder.Message) {
			if isWanted && strings.HasPrefix(m.ID, prefix) {
				isWanted = yield(m)
			}
		})
		t.isCutOff = err != nil || runfolder.IsUnfinished(dir)
	})
	return t
}

// checkRowsUpTo gives the row of an entry's message. The rows before it have no outcome in the log.
func (v *verifier) checkRowsUpTo(e *journey.Entry) (row runfolder.Message, found bool) {
	for row, found = v.table.next(); found && row.ID != e.MessageID; row, found = v.table.next() {
		if !v.log.IsSample {
			v.mismatch(e, "%s has message %s, whose outcome is missing from the log", runfolder.MessagesFile, row.ID)
		}
	}
	return row, found
}

func (v *verifier) checkRow(e *journey.Entry, t *journeyState) {
	row, found := v.checkRowsUpTo(e)
	switch {
	case !found && v.table.isCutOff:
		v.cannotCheck("%s is absent or cut off, so not every outcome is compared with it", runfolder.MessagesFile)
	case !found:
		v.mismatch(e, "message %s is not in %s, or not in this order", e.MessageID, runfolder.MessagesFile)
	case row.Outcome != e.Reason || row.Source != t.first.From || row.Destination != v.nameOf(t.destination):
		v.mismatch(e, "%s has message %s end as %s, from %q to %q",
			runfolder.MessagesFile, row.ID, row.Outcome, row.Source, row.Destination)
	case row.Hops > t.hops:
		v.mismatch(e, "message %s made %d hops, and the log has %d", row.ID, row.Hops, t.hops)
	}
}
