package journey

import (
	"encoding/json"
	"sync/atomic"
	"time"

	"github.com/google/uuid"
	"github.com/rs/zerolog"

	"thetanet/internal/geom"
	"thetanet/internal/routing"
	"thetanet/internal/runfolder"
	"thetanet/internal/topology"
)

// Writer logs a run's events. It encodes them in a goroutine of its own, a few
// batches behind the run, so its memory is flat.
type Writer struct {
	batch        []Record
	filled, free chan []Record
	done         chan struct{}
	failure      atomic.Pointer[error]
	encoder      encoder
}

// Record is an entry before it is written. Nothing that it points to may change afterwards.
type Record struct {
	Event    string
	Time     time.Duration
	From, To topology.NodeID
	// MessageID is zero for an event of the network.
	MessageID uuid.UUID
	Rule      *routing.Rule
	Reason    string
	Note      string
	// Header is good if HasHeader is set.
	Header    routing.Wire
	HasHeader bool
	Links     []topology.NodeID
	Fences    geom.Star
}

const (
	batchSize = 1024
	batches   = 4
)

// Create starts a log. It fills in all of the preamble that the network and the router say.
func Create(dir string, preamble Preamble, network *topology.Topology, router *routing.Router) (*Writer, error) {
	file, err := runfolder.Create(dir, runfolder.JourneysFile)
	if err != nil {
		return nil, err
	}
	w := &Writer{filled: make(chan []Record, batches), free: make(chan []Record, batches), done: make(chan struct{})}
	w.encoder = encoder{file: file, log: zerolog.New(file), preamble: preamble, network: network, router: router}
	w.encoder.headers = newHeaderWriter(router, network.Grid)
	for range batches {
		w.free <- make([]Record, 0, batchSize)
	}
	w.batch = <-w.free
	go w.encodeBatches()
	return w, nil
}

// Next gives the record to fill in for the next event. It still holds an earlier one, whose header has room to reuse.
func (w *Writer) Next() *Record {
	if len(w.batch) == batchSize {
		w.handOver()
	}
	w.batch = w.batch[:len(w.batch)+1]
	return &w.batch[len(w.batch)-1]
}

// Flush has the events so far written to the file, and does not wait for that.
func (w *Writer) Flush() { w.handOver() }

func (w *Writer) handOver() {
	w.filled <- w.batch
	w.batch = <-w.free
}

// Err gives the first write error so far.
func (w *Writer) Err() error {
	if err := w.failure.Load(); err != nil {
		return *err
	}
	return nil
}

// Close ends the log with a line that shows it to be whole.
func (w *Writer) Close(isComplete bool) error {
	w.filled <- w.batch
	close(w.filled)
	<-w.done
	w.encoder.log.Log().Str("event", "end").Bool("interrupted", !isComplete).Send()
	return w.encoder.file.Close()
}

func (w *Writer) encodeBatches() {
	defer close(w.done)
	w.encoder.writePreamble()
	for batch := range w.filled {
		for i := range batch {
			w.encoder.write(&batch[i])
		}
		// Only Flush and Close hand over a batch that is not full.
		if len(batch) < batchSize {
			_ = w.encoder.file.Flush() // its error sticks
		}
		if err := w.encoder.file.Err(); err != nil {
			w.failure.Store(&err)
		}
		w.free <- batch[:0]
	}
}

func init() {
	// A failed write sticks to the file and is reported once, not for each line.
	zerolog.ErrorHandler = func(error) {}
}

type encoder struct {
	file     *runfolder.File
	log      zerolog.Logger
	preamble Preamble
	network  *topology.Topology
	router   *routing.Router
	headers  *headerWriter
	scratch  []byte
	// The last message's id is kept as JSON, as its next event usually follows.
	message     uuid.UUID
	messageJSON []byte
}

func (e *encoder) writePreamble() {
	p, t := e.preamble, e.network
	origin := t.Grid.Position(geom.Point{})
	p.Format, p.Version, p.Origin, p.Step = formatName, runfolder.Version, [2]float64{origin.X, origin.Y}, t.Grid.Metres(1)
	p.Graph, p.Links, p.Walls = t.Options.Graph, t.Links.Count()+len(t.Repeaters), len(t.Walls.Walls)
	if t.IsFenced() {
		p.Fences = len(t.Fences.Walls)
	}
	p.Algorithm, p.MayFail = e.router.Name, e.router.Config.MayFail
	p.IsProtocol, p.Rules = e.router.IsProtocol(), e.router.Own.Rules
	// A failed write sticks to the file.
	_ = json.NewEncoder(e.file).Encode(struct {
		Event string `json:"event"`
		Preamble
	}{"header", p})
}

func (e *encoder) write(event *Record) {
	t := e.network
	e.scratch = topology.AppendDecimal(e.scratch[:0], int64(event.Time), 9)
	line := e.log.Log().Str("event", event.Event).RawJSON("time", e.scratch)
	if event.MessageID != uuid.Nil {
		if event.MessageID != e.message {
			e.message, e.messageJSON = event.MessageID, append(e.messageJSON[:0], '"')
			e.messageJSON = append(append(e.messageJSON, e.message.String()...), '"')
		}
		line.RawJSON("message_id", e.messageJSON)
	}
	if event.From != topology.NoNode {
		line.Str("from", t.Names[event.From])
	}
	if event.To != topology.NoNode {
		line.Str("to", t.Names[event.To])
	}
	if event.Rule != nil {
		line.Str("rule", event.Rule.Name)
	}
	if event.Reason != "" {
		line.Str("reason", event.Reason)
	}
	if event.Note != "" {
		line.Str("note", event.Note)
	}
	if event.HasHeader {
		var header routing.Envelope
		e.router.Decode(event.Header, &header)
		e.scratch = e.headers.append(e.scratch[:0], &header)
		line.RawJSON("header", e.scratch)
	}
	if event.Event == "neighbours" {
		names := zerolog.Arr()
		for _, node := range event.Links {
			names.Str(t.Names[node])
		}
		line.Array("links", names)
	}
	if len(event.Fences) > 0 {
		fences := make([]Fence, len(event.Fences))
		for i, spoke := range event.Fences {
			fences[i] = Fence{t.Names[t.Points.Find(spoke.To)], spoke.IsSolidOn(geom.Left), spoke.IsSolidOn(geom.Right)}
		}
		line.Interface("fences", fences)
	}
	line.Send()
}
