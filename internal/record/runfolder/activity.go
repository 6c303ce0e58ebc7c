package runfolder

import (
	"io"

	"thetanet/internal/scheduler"
	"thetanet/internal/topology"
)

// Activity is what one node did.
type Activity struct {
	// Forwarded counts the data frames that it passed to its radio, and ControlFrames the control frames.
	Forwarded, ControlFrames, Lost int
	Crashes                        int
	// DownSince is nil for a node that is up at the end.
	DownSince *scheduler.Time

	// The remaining fields need an energy model.
	Address                                      string
	IsMains                                      bool
	Joules, DutyCycle                            float64
	Sending, Receiving, Listening, Sleeping, Off scheduler.Time
	// Readings and SelfDischarge are parts of Joules.
	Readings, SelfDischarge float64
	// Lifetime is in seconds, and +Inf for a battery that is never depleted.
	Lifetime     float64
	LifetimeKind string
}

func (a *Activity) isIdle() bool { return a.Forwarded+a.ControlFrames+a.Lost+a.Crashes == 0 }

// ActivityColumns chooses the optional columns of a run's activity.
type ActivityColumns struct{ Energy, Failures, BeyondRadio bool }

// WriteActivity writes what each node did. Without an energy model it leaves out the idle nodes.
func WriteActivity(dir string, t *topology.Topology, columns ActivityColumns, of func(topology.NodeID) Activity) error {
	header := "id,forwarded,lost"
	if columns.Energy {
		header += ",address,mains,joules,sending,receiving,listening,sleeping,off,duty_cycle,lifetime,lifetime_kind"
	}
	header += ",control_frames"
	if columns.Failures {
		header += ",crashes,down_since"
	}
	if columns.BeyondRadio {
		header += ",reading_joules,self_discharge_joules"
	}
	return writeTable(dir, ActivityFile, header, func(w io.Writer, l line) {
		EachListed(t, func(node topology.NodeID) {
			a := of(node)
			if !columns.Energy && a.isIdle() {
				return
			}
			l = l.id(t.Names[node]).count(a.Forwarded).count(a.Lost)
			if columns.Energy {
				l = l.word(a.Address).flag(a.IsMains).number(a.Joules)
				l = l.seconds(a.Sending).seconds(a.Receiving).seconds(a.Listening).seconds(a.Sleeping).seconds(a.Off)
				l = l.number(a.DutyCycle).number(a.Lifetime).word(a.LifetimeKind)
			}
			l = l.count(a.ControlFrames)
			if columns.Failures {
				l = l.count(a.Crashes).optionalSeconds(a.DownSince)
			}
			if columns.BeyondRadio {
				l = l.number(a.Readings).number(a.SelfDischarge)
			}
			l = l.writeTo(w)
		})
	})
}

func (l line) optionalSeconds(t *scheduler.Time) line {
	if t == nil {
		return l.word("")
	}
	return l.seconds(*t)
}
