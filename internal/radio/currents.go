package radio

import "thetanet/internal/radio/phy"

// watts gives what a radio takes in each state.
func (s Settings) watts() phy.Watts {
	send, listen := s.SendCurrent, s.ListenCurrent
	if send == 0 {
		send = presets[s.Preset].sendCurrent(s.TxPower)
	}
	if listen == 0 {
		listen = s.ReceiveCurrent
	}
	watts := func(milliamps float64) float64 { return milliamps * s.Voltage / 1000 }
	return phy.Watts{
		Sending: watts(send), Receiving: watts(s.ReceiveCurrent),
		Listening: watts(listen), Sleeping: watts(s.SleepCurrent),
	}
}
