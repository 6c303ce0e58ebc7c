package journey

import (
	"cmp"
	"fmt"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/base/outcome"
	"thetanet/internal/record/runfolder"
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
	outcome.Released:    "the protocol released it, and no other copy went further",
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
	if e.Cause != "" {
		why = e.Cause + "; " + why
	}
	switch e.Event {
	case "hop", "broadcast":
		return strings.TrimSuffix(cmp.Or(why, "the node sends the message on")+"; "+e.Note, "; ")
	case "note":
		return e.Reason
	case "lose":
		if e.To != "" {
			return "the hop fails: " + why
		}
		return "this copy ends: " + why
	case "drop":
		return strings.TrimSuffix("lost as "+e.Reason+": "+why, ": ")
	case "neighbours":
		if e.Reason == outcome.Parent && len(e.Links) == 1 {
			return "the node " + why + ", " + e.Links[0]
		}
		return fmt.Sprintf(
			"the node %s, and now has %s",
			cmp.Or(why, "changed its links ("+e.Reason+")"),
			format.Counted(len(e.Links), "link"),
		)
	}
	return plainEvents[e.Event]
}

// Text tells a story step by step, each with its reason first. With names that are not nil, it gives the headers too.
func (s *Story) Text(names Names) string {
	var text strings.Builder
	if s.Message != nil {
		text.WriteString(outline(s.Message))
	}
	start, legs := s.start(), s.Legs()
	text.WriteString(s.key(legs))
	tellSteps(&text, s.Entries[start:], legs[start:], names)
	if start > 0 {
		text.WriteString("\nBefore it set out, the last changes at the nodes that it met:\n")
	}
	for _, entry := range s.Entries[:start] {
		fmt.Fprintf(&text, "%s%s: %s, at %.3f s\n", indent, format.Text(entry.From), format.Text(entry.Why()), entry.Time)
	}
	return text.String()
}

func outline(m *runfolder.Message) string {
	sight := map[bool]string{true: "in sight", false: "out of sight"}[m.Visible]
	text := fmt.Sprintf("Message %s\nFrom %s to %s, %s m apart and %s: %s after %s and %s m",
		m.ID, format.Text(m.Source), format.Text(m.Destination), format.Number(m.Distance), sight,
		format.Text(m.Outcome), format.Counted(m.Hops, "hop"), format.Number(m.Length))
	if m.Stretch != nil {
		text += fmt.Sprintf(", stretch %.3f", *m.Stretch)
	}
	if m.Bound != nil {
		text += fmt.Sprintf(" (bound %g)", *m.Bound)
	}
	return text + "\n\n"
}

// ending says how and where a message ended.
func ending(m *runfolder.Message) string {
	way := fmt.Sprintf("after %s and %s m", format.Counted(m.Hops, "hop"), format.Number(m.Length))
	if m.Outcome == outcome.Delivered {
		return "delivered " + way
	}
	return fmt.Sprintf("lost as %s at %s %s", m.Outcome, m.EndedAt, way)
}

// key explains the marks of the hops that the message's row does not count, if there are any.
func (s *Story) key(legs []Leg) string {
	var text string
	if s.FailedHops(legs) > 0 {
		text += "A hop marked × did not arrive, and is not counted.\n"
	}
	for i, leg := range legs {
		if leg.Fate == OtherCopy && s.Entries[i].Event == "hop" {
			text += "A number in brackets counts the hops of another copy of the message.\n"
			break
		}
	}
	if text == "" {
		return ""
	}
	return text + "\n"
}

func numberOf(hop Leg) string {
	switch hop.Fate {
	case FailedHop:
		return "   ×  "
	case OtherCopy:
		return fmt.Sprintf("%5s ", fmt.Sprintf("(%d)", hop.Hops))
	default:
		return fmt.Sprintf("%4d. ", hop.Hops)
	}
}

// indent leaves room for a hop's number.
const indent = "      "

// tellSteps counts time from the first entry, in one unit.
func tellSteps(text *strings.Builder, entries []Entry, legs []Leg, names Names) {
	if len(entries) == 0 {
		return
	}
	began := entries[0].Time
	// Nothing coarser than seconds, in which frames can still be told apart.
	unit := format.UnitOf(min(entries[len(entries)-1].Time-began, 1))
	for i, entry := range entries {
		if entry.Why() == "" {
			continue
		}
		lead := indent
		if entry.Event == "hop" {
			lead = numberOf(legs[i])
		}
		place := format.Text(entry.From)
		if entry.To != "" && entry.Event != "send" {
			place += " → " + format.Text(entry.To)
		}
		when := fmt.Sprintf("+%.3f %s", (entry.Time-began)/unit.Seconds, unit.Name)
		if i == 0 {
			when = fmt.Sprintf("at %.6f s", began)
		}
		fmt.Fprintf(text, "%s%s\n", lead, format.Text(entry.Why()))
		fmt.Fprintf(text, "%s  %s  [%s]  %s\n", indent, place, format.Text(cmp.Or(entry.Rule, entry.Event)), when)
		if names != nil && entry.Header != nil {
			fmt.Fprintf(text, "%s  header: %s\n", indent, names.headerText(entry.Header))
		}
	}
}
