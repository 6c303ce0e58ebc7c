package journey

import (
	"slices"
	"strings"

	"github.com/google/uuid"

	"thetanet/internal/topology"
)

// Nearly all the lines of a log are a router's hops, with no text that needs escaping. Those are
// written straight into the file's buffer. The bytes are the same as writeAny's.

func (e *encoder) isPlainHop(event *Record) bool {
	if event.Rule != nil && event.Rule != e.plainRule && arePlain(event.Rule.Name) {
		e.plainRule = event.Rule
	}
	hasPlainText := e.hasPlainNames && event.Rule != nil && event.Rule == e.plainRule
	hasEnds := event.From != topology.NoNode && event.To != topology.NoNode
	hasAllParts := hasEnds && event.MessageID != uuid.Nil && event.HasHeader
	return event.Event == "hop" && hasPlainText && hasAllParts && event.Reason == "" && event.Note == ""
}

func (e *encoder) writePlainHop(event *Record) {
	line := append(e.out.AvailableBuffer(), `{"event":"hop","time":`...)
	line = appendTime(line, event)
	line = append(line, `,"message_id":`...)
	line = append(line, e.quotedID(event.MessageID)...)
	line = append(line, `,"from":"`...)
	line = append(line, e.network.Names[event.From]...)
	line = append(line, `","to":"`...)
	line = append(line, e.network.Names[event.To]...)
	line = append(line, `","rule":"`...)
	line = append(line, event.Rule.Name...)
	line = append(line, `","header":`...)
	line = e.headers.append(line, event.Header)
	_, _ = e.out.Write(append(line, "}\n"...)) // the file keeps any error
}

// arePlain reports whether texts are printable ASCII that JSON need not escape.
func arePlain(texts ...string) bool {
	needsEscape := func(c rune) bool { return c < ' ' || c > '~' || c == '"' || c == '\\' }
	return !slices.ContainsFunc(texts, func(text string) bool { return strings.ContainsFunc(text, needsEscape) })
}
