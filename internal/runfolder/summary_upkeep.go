package runfolder

import "thetanet/internal/format"

// Formation is how the nodes joined the network by themselves.
type Formation struct {
	// Seconds is the time of the last step by which one did.
	Seconds float64 `json:"seconds"`
	// Unjoined counts the nodes that were up at the end, and never had.
	Unjoined int `json:"unjoined"`
}

// NodeState is the most that any node remembered for routing.
type NodeState struct {
	Node  string `json:"node"`
	Bytes int    `json:"bytes"`
}

// Recovery is how routing got over the failures, as the messages show it.
type Recovery struct {
	// Seconds is the longest time from a failure to the last message that it troubled.
	Seconds float64 `json:"seconds"`
	// Lost counts the messages that such trouble cost.
	Lost uint64 `json:"lost"`
	// IsSettled is false if too few untroubled messages followed the last failure to call it over.
	IsSettled bool `json:"settled"`
}

// Text says how long the network took to form.
func (f *Formation) Text() string {
	text := "after " + format.Seconds(f.Seconds)
	if f.Unjoined > 0 {
		text += ", but for " + format.Counted(f.Unjoined, "node")
	}
	return text
}

// Text says how long the network took to recover, and at what cost.
func (r *Recovery) Text() string {
	lost := format.Counted(r.Lost, "message") + " lost"
	switch {
	case !r.IsSettled:
		return "not shown by the end, with " + lost
	case r.Seconds == 0:
		return "at once, as no message was troubled"
	}
	return "within " + format.Seconds(r.Seconds) + ", with " + lost
}

func (s *Summary) upkeep(out *sheet) {
	if s.ControlFrames > 0 {
		text := format.Counted(s.ControlFrames, "frame") + " with no message"
		if s.Energy != nil && s.Energy.Control > 0 {
			text += ", " + format.Number(s.Energy.Control) + " J"
		}
		out.line("Control", "%s", text)
	}
	if s.Formation != nil {
		text := s.Formation.Text()
		if s.LearntLinks != nil {
			text += "; " + format.Counted(*s.LearntLinks, "link") + " held at the end"
		}
		out.line("Formed", "%s", text)
	}
	if state := s.LargestState; state != nil && s.ControlFrames > 0 {
		out.line("State", "at most %s, in %s", format.Counted(state.Bytes, "byte"), format.Text(state.Node))
	}
}
