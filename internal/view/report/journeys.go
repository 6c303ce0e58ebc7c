package report

import (
	"errors"
	"maps"

	"thetanet/internal/base/format"
	"thetanet/internal/base/outcome"
	"thetanet/internal/record/journey"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/view/layout"
)

// openLog gives nil if there is none to read.
func (d *draft) openLog() *journey.Log {
	log, err := journey.Open(d.dir)
	if errors.Is(err, journey.ErrNoLog) {
		d.omit("The run logged no journeys, so none can be replayed." +
			d.advice("To log them, run it with --set output.journeys=all."))
	} else {
		d.warn(runfolder.JourneysFile, err)
	}
	if log != nil && d.isRecounted {
		d.summary.Graph, d.summary.Algorithm, d.summary.Step = log.Graph, log.Algorithm, log.Step
	}
	return log
}

func (d *draft) longestJourney() int { return d.budget.steps / 8 }

// journeyReader gathers steps until its budget is spent, and then gives up the least wanted journeys.
type journeyReader struct {
	*draft
	ranked    []*message
	wanted    map[string]*message
	explainer *journey.Explainer
	kinds     map[kindKey]int
	outages   outageLog

	steps, changeCost int
	// lastChangeAt is the time of the first change that did not fit, if hasLostChanges.
	lastChangeAt   float64
	hasLostChanges bool
}

func (d *draft) readJourneys(log *journey.Log, ranked []*message) {
	if log == nil {
		return
	}
	d.data.MasksLinks = log.MasksLinks()
	r := &journeyReader{draft: d, wanted: map[string]*message{}, explainer: log.NewExplainer(), kinds: map[kindKey]int{}}
	cost, guessed := d.stepsOf, 0
	for _, m := range ranked {
		if guessed += cost(m); guessed > d.budget.steps {
			break
		}
		r.ranked, r.wanted[m.ID] = append(r.ranked, m), m
	}
	atFirst := maps.Clone(r.wanted)
	isWanted := func(id []byte) bool { return atFirst[string(id)] != nil }
	err := log.Narrowed(d.index, maps.Keys(atFirst)).ScanAhead(isWanted, r.take)
	d.warn(runfolder.JourneysFile, err)
	d.hasWholeLog = err == nil
	d.data.Outages = r.outages.list
	r.finishSteps()

	held, shortened := 0, 0
	for _, m := range r.ranked {
		held, shortened = held+min(len(m.Steps), 1), shortened+min(m.Omitted, 1)
	}
	switch sent := int(d.summary.Sent); {
	case len(r.ranked) < len(ranked) || held < sent && len(ranked) >= d.budget.messages:
		d.omit("%s of the %s journeys can be replayed here: the worst, the lost and a fair sample."+
			d.advice("simd replay tells any that the run logged."), held, sent)
	case held < sent && log.IsSample:
		d.omit("The run logged a sample of its journeys, so %s of %s can be replayed.", held, sent)
	}
	if shortened > 0 {
		d.omit("A journey stops here after %s steps, which shortens %s of them.", d.longestJourney(), shortened)
	}
	if r.outages.leftOut > 0 {
		d.omit("The last %s failures are not listed.", r.outages.leftOut)
	}
	if r.hasLostChanges {
		d.omissions = append(d.omissions,
			"Journeys do not show the failures and changes of links after "+format.Seconds(r.lastChangeAt)+".")
	}
}

func (r *journeyReader) take(e *journey.Entry) error {
	r.explainer.Follow(e)
	m, from := r.wanted[e.MessageID], r.nodes.Find(e.From)
	switch to := r.nodes.Find(e.To); {
	case e.MessageID == "":
		r.outages.follow(e, from, r.budget.changes)
		r.takeChange(e, from)
	case m == nil || e.Event == "done":
	case e.Event == "broadcast":
		m.IsFlood = true // it shows in who hears it
		// A protocol may broadcast without end.
		if len(m.entries) < 2*len(m.Steps) {
			m.entries = append(m.entries, *e)
		}
	case from < 0 || to < 0 && (e.To != "" || e.Event == "send" || e.Event == "hop") || (e.Event == "send") != (len(m.Steps) == 0):
		// It names a node that the folder has lost, or lacks its start.
		r.giveUp(m)
	case len(m.Steps) >= r.longestJourney():
		m.Omitted++
	default:
		m.Steps = append(m.Steps, step{From: from, To: to, Time: e.Time, Changes: len(r.data.Changes), Header: e.Header})
		m.entries = append(m.entries, *e)
		for r.steps++; r.steps > r.budget.steps; r.ranked = r.ranked[:len(r.ranked)-1] {
			r.giveUp(r.ranked[len(r.ranked)-1])
		}
	}
	return nil
}

func (r *journeyReader) giveUp(m *message) {
	r.steps -= len(m.Steps)
	m.Steps, m.entries, m.Omitted = nil, nil, 0
	delete(r.wanted, m.ID)
}

// finishSteps adds what only a whole journey tells: the causes of its decisions, and which hops count.
func (r *journeyReader) finishSteps() {
	stories := make([]*journey.Story, len(r.ranked))
	for i, m := range r.ranked {
		stories[i] = &journey.Story{Message: &m.Message, Entries: m.entries}
	}
	r.explainer.Explain(stories...)
	for i, m := range r.ranked {
		stepOf, steps := make([]int, len(m.entries)), 0
		for at, leg := range stories[i].Legs() {
			e := &m.entries[at]
			if e.Event == "broadcast" {
				continue
			}
			stepOf[at] = steps
			s := &m.Steps[steps]
			s.Kind, s.Back = r.kindOf(e, leg.Fate), steps-stepOf[leg.After]
			s.IsFailed, s.IsCopy = leg.Fate == journey.FailedHop, leg.Fate == journey.OtherCopy
			steps++
		}
		m.entries = nil
	}
}

// kindKey is all that a stepKind is made from.
type kindKey struct {
	event, rule, reason, note, cause string
	look                             layout.Look
}

func (r *journeyReader) kindOf(e *journey.Entry, fate journey.Fate) int {
	key := kindKey{e.Event, e.Rule, e.Reason, e.Note, e.Cause, layout.LookOf(e, fate)}
	kind, isKnown := r.kinds[key]
	if !isKnown {
		kind = len(r.kinds)
		r.kinds[key] = kind
		r.data.Kinds = append(r.data.Kinds, stepKind{e.Event, e.Rule, key.look, layout.Clip(e.Why(), longestLine)})
	}
	return kind
}

func (r *journeyReader) takeChange(e *journey.Entry, node int) {
	if node < 0 || r.hasLostChanges || e.Event == "note" {
		return
	}
	if r.changeCost += 1 + len(e.Links) + len(e.Fences); r.changeCost > r.budget.changes {
		r.lastChangeAt, r.hasLostChanges = e.Time, true
		return
	}
	c := change{Event: e.Event, Node: node, Time: e.Time, IsRepair: e.Reason == outcome.Repaired, Star: r.nodes.StarOf(node, e)}
	r.data.Changes = append(r.data.Changes, c)
}
