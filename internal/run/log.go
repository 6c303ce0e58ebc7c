package run

import (
	"slices"

	"github.com/google/uuid"

	"thetanet/internal/input/scenario"
	"thetanet/internal/record/journey"
	"thetanet/internal/sim"
)

func createLog(dir string, plan *sim.Setup) (*journey.Writer, error) {
	choice := plan.Scenario.Routing
	var anySink []string
	if plan.Router.IsProtocol() && plan.Router.Config.ToSinks {
		for _, sink := range plan.Sinks() {
			anySink = append(anySink, plan.Topology.Names[sink])
		}
	}
	return journey.Create(dir, journey.Preamble{
		LearnsLinks: plan.Scenario.StartsWithoutLinks(), AnySink: anySink,
		RunID: plan.RunID.String(), IsSample: plan.Scenario.Output.Journeys != scenario.AllJourneys,
		Planarisation: choice.Planarisation, MutualWitness: choice.MutualWitness, HopLimit: choice.HopLimit, Settings: choice.Settings,
	}, plan.Topology, plan.Router)
}

// record copies all that an event points to, as the run will have moved on when it is written.
func record(e *sim.Event, r *journey.Record) {
	r.Event, r.Time, r.From, r.To = sim.KindNames[e.Kind], e.Time, e.From, e.To
	r.Rule, r.Reason, r.Note = e.Rule, e.Reason, e.Note
	r.Links, r.Fences = slices.Clone(e.Links), e.Fences
	r.MessageID, r.HasHeader = uuid.Nil, e.Header != nil
	if e.Message != nil {
		r.MessageID = e.Message.ID
	}
	if r.HasHeader {
		r.Header = append(r.Header[:0], *e.Header...)
	}
}
