package layout

import (
	"thetanet/internal/record/journey"
	"thetanet/internal/routing"
)

// Look is how an entry of a journey is drawn: a phase of routing, or one of the values below.
type Look string

const (
	Progress     = Look(routing.Progress)
	Recovery     = Look(routing.Recovery)
	Backtracking = Look(routing.Backtracking)
	Lost         = Look(routing.Lost)

	Failed Look = "failed" // a hop that did not arrive
	Copy   Look = "copy"   // a hop of a copy that the message's row does not count
	Retry  Look = "retry"  // a retransmission, a collision or a corrupted frame
	Plain  Look = "plain"  // nothing moves
)

func LookOf(e *journey.Entry, fate journey.Fate) Look {
	switch {
	case fate == journey.FailedHop && (e.Event == "hop" || e.Event == "lose"):
		return Failed
	case e.Event == "lose" || e.Event == "drop":
		return Lost
	case e.Event == "retry" || e.Event == "collide" || e.Event == "corrupt":
		return Retry
	case e.Event != "hop":
		return Plain
	case fate == journey.OtherCopy:
		return Copy
	case e.Meaning != nil && (e.Meaning.Phase == routing.Recovery || e.Meaning.Phase == routing.Backtracking):
		return Look(e.Meaning.Phase)
	}
	return Progress
}
