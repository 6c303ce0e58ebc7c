package runfolder

import (
	"cmp"
	"io"
	"iter"
	"math"
)

// sensorsHeader is how the table begins in every format that has it.
const sensorsHeader = "id,sent,delivered,latency,max_latency,lifetime,moved,reason"

// Sensor is one sensor's delivery statistics. Its times are in seconds, and not finite where there is none.
type Sensor struct {
	ID              string
	Sent, Delivered uint64
	// Latency is the mean, over the delivered messages.
	Latency, MaxLatency, Lifetime float64
	// Moved is the metres by which it was moved out of an obstacle.
	Moved float64
	// Reason says why it is not a node of the run, if so.
	Reason string
	// LifetimeKind is Observed or Projected. It is empty without a lifetime, and in older folders.
	LifetimeKind string
}

// InsideObstacle is the reason for leaving out a sensor that is inside a solid obstacle.
const InsideObstacle = "inside an obstacle"

func WriteSensors(dir string, sensors iter.Seq[Sensor]) error {
	return writeTable(dir, SensorsFile, sensorsHeader+",lifetime_kind", func(w io.Writer, l line) {
		for s := range sensors {
			l = l.id(s.ID).count(int(s.Sent)).count(int(s.Delivered))
			l = l.number(s.Latency).number(s.MaxLatency).number(s.Lifetime)
			l = l.number(s.Moved).id(s.Reason).word(s.LifetimeKind).writeTo(w)
		}
	})
}

// ReadSensors visits each valid row. Format 1 has no such table.
func ReadSensors(dir string, visit func(Sensor)) error {
	return ReadTable(dir, SensorsFile, func(row *Row) {
		seconds := func(column string) float64 { return *cmp.Or(row.Optional(column), new(math.NaN())) }
		sent, delivered := row.Number("sent"), row.Number("delivered")
		if delivered < 0 || delivered > sent {
			row.Reject("%g of %g messages cannot have been delivered", delivered, sent)
		}
		s := Sensor{
			ID: row.Text("id"), Sent: uint64(sent), Delivered: uint64(delivered),
			Latency: seconds("latency"), MaxLatency: seconds("max_latency"), Lifetime: seconds("lifetime"),
			Moved: row.Number("moved"), Reason: row.Text("reason"),
		}
		if row.Has("lifetime_kind") {
			s.LifetimeKind = row.Text("lifetime_kind")
		}
		if !row.IsRejected() {
			visit(s)
		}
	})
}
