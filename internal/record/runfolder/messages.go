package runfolder

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"

	"github.com/google/uuid"

	"thetanet/internal/base/format"
	"thetanet/internal/base/outcome"
	"thetanet/internal/scheduler"
	"thetanet/internal/topology"
)

// MessageTable writes a row of messages.csv as each message ends.
type MessageTable struct {
	*File
	hasShortest, hasGeodesic, hasClasses bool
	row                                  line
}

// CreateMessageTable starts the table, with a column for each reference length that is measured,
// and one for the class if there are classes.
func CreateMessageTable(dir string, hasShortest, hasGeodesic, hasClasses bool) (*MessageTable, error) {
	file, err := Create(dir, MessagesFile)
	if err != nil {
		return nil, err
	}
	t := &MessageTable{File: file, hasShortest: hasShortest, hasGeodesic: hasGeodesic, hasClasses: hasClasses}
	header := line(nil).word("id,source,destination,visible,outcome,hops,length,distance,stretch,latency")
	if t.hasShortest {
		header = header.word("shortest")
	}
	if t.hasGeodesic {
		header = header.word("geodesic")
	}
	header = header.word("sent,connected,ended_at,bound")
	if t.hasClasses {
		header = header.word("class")
	}
	t.row = header.writeTo(file)
	return t, nil
}

func (l line) seconds(t scheduler.Time) line {
	return append(topology.AppendDecimal(l, int64(t), 9), ',')
}

// EndedMessage is a row of messages.csv as a run supplies it: with exact times, and without allocating.
type EndedMessage struct {
	ID                           uuid.UUID
	Source, Destination, EndedAt string
	Visible, Connected           bool
	Outcome                      string
	Hops                         int
	// Shortest and Geodesic are not finite where there is no path.
	Length, Distance, Shortest, Geodesic float64
	// Stretch and Latency are written only for a delivered message.
	Stretch       float64
	Sent, Latency scheduler.Time
	// Bound is 0 where no theorem applies.
	Bound float64
	Class string
}

func (t *MessageTable) Add(m *EndedMessage) {
	l := t.row.word(m.ID.String()).id(m.Source).id(m.Destination).flag(m.Visible).word(m.Outcome)
	l = l.count(m.Hops).number(m.Length).number(m.Distance)
	if m.Outcome == outcome.Delivered {
		l = l.number(m.Stretch).seconds(m.Latency)
	} else {
		l = l.word("").word("")
	}
	if t.hasShortest {
		l = l.number(m.Shortest)
	}
	if t.hasGeodesic {
		l = l.number(m.Geodesic)
	}
	l = l.seconds(m.Sent).flag(m.Connected).id(m.EndedAt).number(cmp.Or(m.Bound, math.NaN()))
	if t.hasClasses {
		l = l.id(m.Class)
	}
	t.row = l.writeTo(t.File)
}

// Message is a row of messages.csv as it is read. Nil stands for an empty cell.
type Message struct {
	ID          string   `json:"id"`
	Source      string   `json:"source"`
	Destination string   `json:"destination"`
	Visible     bool     `json:"visible"`
	Outcome     string   `json:"outcome"`
	Hops        int      `json:"hops"`
	Length      float64  `json:"length"`
	Distance    float64  `json:"distance"`
	Stretch     *float64 `json:"stretch"`
	Latency     *float64 `json:"latency"`
	Shortest    *float64 `json:"shortest,omitempty"`
	Geodesic    *float64 `json:"geodesic,omitempty"`
	Sent        float64  `json:"sent"`
	Connected   bool     `json:"connected"`
	EndedAt     string   `json:"ended_at"`
	Bound       *float64 `json:"bound"`
	Class       string   `json:"class,omitempty"`
}

// ReadMessages visits each valid row of messages.csv.
func ReadMessages(dir string, visit func(Message)) error {
	rows := uint64(0)
	err := ReadTable(dir, MessagesFile, func(row *Row) {
		rows++
		m := Message{
			ID: row.Text("id"), Source: row.Text("source"), Destination: row.Text("destination"),
			Visible: row.Flag("visible"), Outcome: row.Text("outcome"), Hops: int(row.Number("hops")),
			Length: row.Number("length"), Distance: row.Number("distance"), Stretch: row.Optional("stretch"),
			Latency: row.Optional("latency"), Shortest: row.Optional("shortest"), Geodesic: row.Optional("geodesic"),
			Sent: row.Number("sent"), Connected: row.Flag("connected"), EndedAt: row.Text("ended_at"),
			Bound: row.Optional("bound"),
		}
		if row.Has("class") {
			m.Class = row.Text("class")
		}
		if !row.IsRejected() {
			visit(m)
		}
	})
	// A table that was truncated at the end of a line looks complete.
	if summary, _ := ReadSummary(dir); err == nil && summary != nil && rows < summary.Sent {
		cause := fmt.Sprintf("it has %d of the run's %d messages", rows, summary.Sent)
		return &Damage{filepath.Join(dir, MessagesFile), int(rows) + 1, cause}
	}
	return err
}

// WorstFirst orders the lost messages before the delivered ones, and those by descending stretch.
func WorstFirst(a, b Message) int {
	lost := math.Inf(1)
	stretch := func(m Message) float64 { return *cmp.Or(m.Stretch, &lost) }
	return cmp.Or(cmp.Compare(stretch(b), stretch(a)), cmp.Compare(b.Hops, a.Hops),
		cmp.Compare(a.Sent, b.Sent), cmp.Compare(a.ID, b.ID))
}

// RouteText describes how far the message travelled, such as "after 3 hops and 52.1 m, stretch 1.042 (bound 2)".
func (m *Message) RouteText() string {
	text := fmt.Sprintf("after %s and %s m", format.Counted(m.Hops, "hop"), format.Number(m.Length))
	if m.Stretch != nil {
		text += fmt.Sprintf(", stretch %.3f", *m.Stretch)
	}
	if m.Bound != nil {
		text += fmt.Sprintf(" (bound %.6g)", *m.Bound)
	}
	return text
}
