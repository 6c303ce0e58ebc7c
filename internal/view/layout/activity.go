package layout

import "thetanet/internal/record/runfolder"

// Activity is what the nodes did, in the order of their list. Joules and IsMains are nil without an energy model.
type Activity struct {
	Forwarded, Lost, Joules []float64
	IsMains                 []bool
	// ControlFrames is nil if no node sent any, and in older folders.
	ControlFrames []float64
	// Failed lists the nodes that went down. Older folders do not record them.
	Failed []Failure
}

// Failure is what activity.csv says of a node that went down.
type Failure struct {
	Node, Crashes int
	// DownSince is nil if the node is up at the end.
	DownSince *float64
	// DrainedAt is nil unless its battery was depleted. It is after DownSince if that happened during a crash.
	DrainedAt *float64
}

// ReadActivity reads activity.csv, which leaves out idle nodes.
func (n *Nodes) ReadActivity(dir string) (Activity, error) {
	a := Activity{Forwarded: make([]float64, len(n.List)), Lost: make([]float64, len(n.List))}
	err := runfolder.ReadTable(dir, runfolder.ActivityFile, func(row *runfolder.Row) {
		node := n.Find(row.Text("id"))
		forwarded, lost := row.Number("forwarded"), row.Number("lost")
		joules := row.Optional("joules")
		isMains := joules != nil && row.Flag("mains")
		control := row.Optional("control_frames")
		crashes, downSince := row.Optional("crashes"), row.Optional("down_since")
		var drainedAt *float64
		if row.Has("lifetime_kind") && row.Text("lifetime_kind") == runfolder.Observed {
			drainedAt = row.Optional("lifetime")
		}
		if node < 0 || row.IsRejected() {
			return
		}
		a.Forwarded[node], a.Lost[node] = forwarded, lost
		if control != nil && *control > 0 {
			if a.ControlFrames == nil {
				a.ControlFrames = make([]float64, len(n.List))
			}
			a.ControlFrames[node] = *control
		}
		if crashes != nil && (*crashes > 0 || downSince != nil) {
			a.Failed = append(a.Failed, Failure{node, int(*crashes), downSince, drainedAt})
		}
		if joules != nil {
			if a.Joules == nil {
				a.Joules, a.IsMains = make([]float64, len(n.List)), make([]bool, len(n.List))
			}
			a.Joules[node], a.IsMains[node] = *joules, isMains
		}
	})
	return a, err
}
