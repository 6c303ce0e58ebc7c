package layout

import (
	"slices"

	"thetanet/internal/record/journey"
	"thetanet/internal/routing"
)

// Look is how an entry of a journey is drawn: a phase of routing, or one of the values below.
type Look string

// The looks.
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

// LookOf classifies an entry.
func LookOf(e *journey.Entry, fate journey.Fate) Look {
	switch {
	case fate == journey.FailedHop && (e.Event == "hop" || e.Event == "lose"):
		return Failed
	case fate == journey.OtherCopy && e.Event == "hop":
		return Copy
	}
	switch e.Event {
	case "hop":
		if e.Meaning != nil && slices.Contains([]Look{Recovery, Backtracking}, Look(e.Meaning.Phase)) {
			return Look(e.Meaning.Phase)
		}
		return Progress
	case "retry", "collide", "corrupt":
		return Retry
	case "lose", "drop":
		return Lost
	}
	return Plain
}
