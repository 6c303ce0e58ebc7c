package journey

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"thetanet/internal/format"
	"thetanet/internal/outcome"
	"thetanet/internal/runfolder"
)

// Reasons puts the losses that no router chose, and the changes of links, in plain words.
var Reasons = map[string]string{
	outcome.NoAck:       "no acknowledgement came, after every retry",
	outcome.ChannelBusy: "the channel was never clear",
	outcome.QueueFull:   "the radio's queue was full",
	outcome.NodeDown:    "the node went down while it held the message",
	outcome.SourceDown:  "the source was down",
	outcome.NotReceived: "it was sent, but not received",
	outcome.LinkDown:    "a link that it needed had stopped answering",
	outcome.Unreachable: "no path of links leads to the destination",
	outcome.Stuck:       "the router found no way on",
	outcome.CacheFull:   "nodes had heard too many newer floods of its source, and discarded it",
	outcome.Unfinished:  "the run's duration was over",
	outcome.Interrupted: "the run was interrupted",
	outcome.Dropped:     "the node gave it up",
	outcome.Discarded:   "the node neither sent it on, delivered it nor kept it",
	outcome.Duplicate:   "another copy had already arrived",
	outcome.Forgot:      "gave up a link that had stopped answering",
	outcome.Retried:     "took back a link that it had given up",
	outcome.Restarted:   "started afresh",
	outcome.Learnt:      "changed its links on hearing from a neighbour",
	outcome.Parent:      "chose a new parent",
	outcome.Detached:    "gave up its parent, with no other to take",
	outcome.Loop:        "the message was going round in a loop",
	outcome.NoRoute:     "the node had learnt of no way to the destination",
	outcome.Repaired:    "was given new links by a repair",
}

var plainEvents = map[string]string{
	"send":    "the message sets out",
	"queue":   "the frame waits behind others in the radio's queue",
	"retry":   "the frame goes on the air again",
	"collide": "the frame is lost to interference",
	"corrupt": "the frame arrives too weakly to be read",
	"deliver": "delivered",
	"crash":   "the node crashes",
	"recover": "the node starts again",
	"drain":   "the node's battery is empty",
}

// Why says in plain words what an entry records. It is empty for mere book-keeping.
func (e *Entry) Why() string {
	why := Reasons[e.Reason]
	if e.Meaning != nil {
		why = e.Meaning.Why
	}
	switch e.Event {
	case "hop", "broadcast":
		return strings.TrimSuffix(cmp.Or(why, "the node sends the message on")+"; "+e.Note, "; ")
	case "note":
		return e.Reason
	case "lose":
		return "this copy ends: " + why
	case "drop":
		return strings.TrimSuffix("lost as "+e.Reason+": "+why, ": ")
	case "neighbours":
		return fmt.Sprintf(
			"the node %s, and now has %s",
			cmp.Or(why, "changed its links ("+e.Reason+")"),
			format.Counted(len(e.Links), "link"),
		)
	}
	return plainEvents[e.Event]
}

// Text tells a story hop by hop.
func (s *Story) Text() string {
	var text strings.Builder
	if m := s.Message; m != nil {
		sight := map[bool]string{true: "in sight", false: "out of sight"}[m.Visible]
		fmt.Fprintf(
			&text,
			"Message %s\nFrom %s to %s, %s m apart and %s: %s after %s and %s m",
			m.ID,
			format.Text(m.Source),
			format.Text(m.Destination),
			format.Number(m.Distance),
			sight,
			m.Outcome,
			format.Counted(m.Hops, "hop"),
			format.Number(m.Length),
		)
		if m.Stretch != nil {
			fmt.Fprintf(&text, ", stretch %.3f", *m.Stretch)
		}
		if m.Bound != nil {
			fmt.Fprintf(&text, " (bound %g)", *m.Bound)
		}
		text.WriteString("\n\n")
	}
	const indent = "                "
	for _, entry := range s.Entries {
		place := format.Text(entry.From)
		if entry.To != "" {
			place += " → " + format.Text(entry.To)
		}
		switch {
		case entry.Why() == "":
		case entry.Rule == "":
			fmt.Fprintf(&text, "%12.6f s  %s  [%s] %s\n", entry.Time, place, entry.Event, format.Text(entry.Why()))
		default:
			fmt.Fprintf(
				&text,
				"%12.6f s  %s  [%s]\n%swhy: %s\n",
				entry.Time,
				place,
				format.Text(entry.Rule),
				indent,
				format.Text(entry.Why()),
			)
			if entry.Header != nil {
				fmt.Fprintf(&text, "%sheader: %s\n", indent, headerText(entry.Header))
			}
		}
	}
	return text.String()
}

var jsonPunctuation = regexp.MustCompile(`^\{|\}$|"|:true`)

func headerText(header []byte) string {
	spaced := strings.NewReplacer(`,"`, `  "`, `[`, `(`, `]`, `)`, `,`, `, `).Replace(string(header))
	return format.Text(strings.ReplaceAll(jsonPunctuation.ReplaceAllString(spaced, ""), ":", " "))
}

// Table lists messages for the terminal.
func Table(messages []runfolder.Message) string {
	const idLength = 13
	var table format.Table
	table.Add("MESSAGE", "SOURCE", "DESTINATION", "IN SIGHT", "OUTCOME", "HOPS", "LENGTH", "STRETCH", "LATENCY")
	for _, m := range messages {
		stretch, latency := "-", "-"
		if m.Stretch != nil && m.Latency != nil {
			stretch, latency = fmt.Sprintf("%.3f", *m.Stretch), format.Seconds(*m.Latency)
		}
		table.Add(
			m.ID[:min(idLength, len(m.ID))],
			format.Text(m.Source),
			format.Text(m.Destination),
			map[bool]string{true: "yes", false: "no"}[m.Visible],
			format.Text(m.Outcome),
			format.Count(m.Hops),
			format.Number(m.Length)+" m",
			stretch,
			latency,
		)
	}
	return table.Left()
}
