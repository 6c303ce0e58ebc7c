package radio

import (
	"thetanet/internal/radio/phy"
	"thetanet/internal/radio/portable"
)

// watts returns the power that a radio draws in each state.
func (s Settings) watts() phy.Watts {
	send, listen := s.SendCurrent, s.ListenCurrent
	if send == 0 {
		send = s.DerivedSendCurrent()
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

// KnownPowers returns the least and the greatest power, in dBm, at which the chip's send current is known.
func (s Settings) KnownPowers() (least, greatest float64) {
	send := presetNamed(s.Preset).send
	return send[0].dBm, send[len(send)-1].dBm
}

// DerivedSendCurrent is the chip's current in mA at TxPower. Above the chip's greatest power,
// it is at least what an amplifier with no losses would add.
func (s Settings) DerivedSendCurrent() float64 {
	chip := presetNamed(s.Preset).chip
	current := chip.sendCurrent(s.TxPower)
	if _, greatest := s.KnownPowers(); s.TxPower > greatest {
		amplifier := (s.RadiatedMilliwatts() - portable.FromDecibels(greatest)) / s.Voltage
		return max(current, chip.sendCurrent(greatest)+amplifier)
	}
	return current
}

// RadiatedMilliwatts is TxPower on a linear scale.
func (s Settings) RadiatedMilliwatts() float64 { return portable.FromDecibels(s.TxPower) }
