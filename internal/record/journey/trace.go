package journey

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/record/runfolder"
)

// Trace is one message's journey.
type Trace struct {
	// Message is nil if its row is missing, as in a folder that was cut off.
	Message *runfolder.Message `json:"message"`
	// Entries are its own, and those of the network that concern the nodes that it visited.
	Entries []Entry `json:"events"`
	// Floors gives the floor of each node that it names, on a site with floors.
	Floors Floors `json:"floors,omitempty"`
	is3D   bool
	// Damage says where the folder is truncated, if it is.
	Damage error `json:"-"`
}

// Find reads the journey of the one message whose id starts with a prefix.
func Find(dir, prefix string) (*Trace, error) {
	prefix = strings.ToLower(prefix)
	log, err := Open(dir)
	if errors.Is(err, ErrNoLog) {
		return nil, withEnding(err, dir, prefix)
	}
	if err != nil {
		return nil, err
	}
	trace, explainer := &Trace{is3D: log.Site != nil}, log.NewExplainer()
	var ids []string
	trace.Damage = log.Scan(func(id []byte) bool {
		if len(ids) < 4 && bytes.HasPrefix(id, []byte(prefix)) && !slices.Contains(ids, string(id)) {
			ids = append(ids, string(id))
		}
		return len(ids) == 1 && ids[0] == string(id)
	}, func(entry *Entry) error {
		explainer.Follow(entry)
		trace.Entries = append(trace.Entries, *entry)
		return nil
	})
	if len(ids) > 1 {
		return nil, fmt.Errorf("several messages start with %q, such as %s; give more of the id",
			prefix, strings.Join(ids, ", "))
	}
	if len(ids) == 1 {
		prefix = ids[0]
	}
	trace.Damage = errors.Join(trace.Damage, runfolder.ReadMessages(dir, func(m runfolder.Message) {
		if strings.HasPrefix(m.ID, prefix) {
			trace.Message = &m
		}
	}))
	trace.Entries = withRelevantNetwork(trace.Entries)
	switch {
	case len(trace.Entries) > 0:
		explainer.Explain(trace)
		if log.Site.Storeys().Exist() {
			trace.Damage = errors.Join(trace.Damage, trace.readFloors(dir))
		}
		return trace, nil
	case trace.Damage != nil:
		return nil, fmt.Errorf("no message in the intact part of the log starts with %q: %w", prefix, trace.Damage)
	case trace.Message != nil:
		return nil, fmt.Errorf("message %s is not in the log's sample; run again with --set output.journeys=all. "+
			"It was %s", trace.Message.ID, format.Text(ending(trace.Message)))
	}
	return nil, fmt.Errorf("no message in %s starts with %q; simd replay without --message lists them", dir, prefix)
}

// withEnding adds to an error how a message ended, if just one row has an id that starts with the prefix.
func withEnding(err error, dir, prefix string) error {
	var found []runfolder.Message
	damage := runfolder.ReadMessages(dir, func(m runfolder.Message) {
		if len(found) < 2 && strings.HasPrefix(m.ID, prefix) {
			found = append(found, m)
		}
	})
	if damage != nil || len(found) != 1 {
		return err
	}
	return fmt.Errorf("%w. The message was %s", err, format.Text(ending(&found[0])))
}

// withRelevantNetwork takes one message's entries mixed with the network's. Of
// the network's, it keeps those that concern a node of the journey: all during
// the journey, and each node's last changes of power and of links before it.
func withRelevantNetwork(entries []Entry) []Entry {
	visited := map[string]bool{}
	first, last := len(entries), -1
	for i, entry := range entries {
		if entry.MessageID != "" {
			visited[entry.From], visited[entry.To] = true, true
			first, last = min(first, i), i
		}
	}
	type change struct {
		node    string
		ofLinks bool
	}
	var kept []Entry
	isSuperseded := map[change]bool{}
	for i, entry := range slices.Backward(entries[:last+1]) {
		if entry.Event == "note" && entry.MessageID == "" {
			if visited[entry.From] && i > first {
				kept = append(kept, entry)
			}
			continue
		}
		key := change{entry.From, entry.Event == "neighbours"}
		if entry.MessageID != "" || visited[entry.From] && !isSuperseded[key] {
			kept = append(kept, entry)
			isSuperseded[key] = i < first
		}
	}
	slices.Reverse(kept)
	return kept
}

// Worst returns up to limit messages, worst first, and how many there were to choose
// from. 0 means no limit. For a sampled run, it lists only the logged messages.
func Worst(dir string, limit int) (worst []runfolder.Message, total int, err error) {
	var logged map[string]bool
	log, logErr := Open(dir)
	_, isDamaged := errors.AsType[*runfolder.Damage](logErr)
	switch {
	case errors.Is(logErr, ErrNoLog):
		logErr = nil
	case logErr != nil && !isDamaged:
		return nil, 0, logErr
	case logErr == nil && log.IsSample:
		logged, logErr = log.MessageIDs()
	}
	trim := func() {
		slices.SortFunc(worst, runfolder.WorstFirst)
		if limit > 0 {
			worst = worst[:min(limit, len(worst))]
		}
	}
	err = runfolder.ReadMessages(dir, func(m runfolder.Message) {
		if logged == nil || logged[m.ID] {
			worst = append(worst, m)
			total++
			if limit > 0 && len(worst)/2 > limit {
				trim()
			}
		}
	})
	trim()
	return worst, total, errors.Join(err, logErr)
}
