package forwarding

import (
	"thetanet/internal/routing"
	"thetanet/protocol"
)

// Repeater is the protocol of a radio that stands along a link. Its neighbours are the two radios beside it.
type Repeater struct{ Geographic }

// NewRepeater makes one repeater's instance.
func (f *Firmware) NewRepeater() protocol.Protocol { return &Repeater{Geographic{Firmware: f}} }

// Onward gives the one of the two radios beside a repeater that a frame did not come from.
func Onward[Radio comparable](beside []Radio, from Radio) Radio {
	if beside[0] == from {
		return beside[1]
	}
	return beside[0]
}

func (r *Repeater) Receive(f *protocol.Frame, _ protocol.Reception) {
	r.received = f.Header
	if f.To == protocol.Broadcast {
		r.Router.Decode(f.Header, &r.header)
		if !r.isFirstCopy(f.Data) {
			return
		}
	} else {
		f.To = Onward(r.env.Given().Neighbours, f.From)
	}
	f.Rule = routing.RuleRepeat
	r.traceReceived()
	r.env.Send(f)
}

// SendDone implements protocol.Protocol. A repeater has no other link to choose.
func (r *Repeater) SendDone(*protocol.Frame, protocol.Status) {}
