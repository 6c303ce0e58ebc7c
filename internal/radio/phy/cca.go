package phy

import "thetanet/internal/scheduler"

// PrepareCCA makes a radio follow the power in the channel. It comes no later than the start of the assessment.
func (p *PHY) PrepareCCA(id ID) {
	p.transceiver(id)
	p.stopSparingSleepers()
	p.attention[id] |= assessing
}

// FinishCCA gives the verdict of an assessment that has lasted some time and ends now.
// The channel is busy if the radio was locked on to a frame, or the power reached the threshold.
func (p *PHY) FinishCCA(id ID, length scheduler.Time) (busy bool) {
	r, since := &p.receivers[id], p.clock.Now()-length
	p.attention[id] &^= assessing
	if p.config.CCAMissesEnded {
		since += CCATime // a longer assessment still spans the gaps between frames
	}
	wasLocked := r.busyUntil > since || p.attention[id]&decoding != 0
	wasLoud := p.power[id] >= p.ccaPower || p.transceivers[id].loudUntil > since
	return wasLocked || wasLoud
}
