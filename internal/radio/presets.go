package radio

import (
	"slices"

	"thetanet/internal/base/lists"
	"thetanet/internal/radio/phy"
)

// preset is a kind of hardware, with defaults for its channel.
type preset struct {
	name string
	chip
	// model, unless empty, is the radio model that it selects in place of the usual one.
	model string
	// apply sets the defaults of the channel, the MAC and the battery.
	apply func(*Settings)
	// snr, unless 0, is the SNR in dB at the sensitivity, in place of what the PHY's error curve gives.
	snr float64
}

// presets are the values of radio.preset. The first is the default.
var presets = []preset{
	{name: "cc2420", chip: cc2420, apply: onAACells},
	{name: "ns3", chip: ns3, apply: likeNS3, snr: ns3Sensitivity - ns3Noise},
	{name: "nrf52840", chip: nrf52840, apply: onAACells},
	{name: "at86rf231", chip: at86rf231, apply: onAACells},
	{name: "cc2652r", chip: cc2652r, apply: onAACells},
}

// chip holds a radio's own figures. docs/radio.md gives the source of each.
type chip struct {
	phy            *phy.Spec
	sensitivity    float64 // dBm
	receive, sleep float64 // mA
	send           []sendCurrent
}

type sendCurrent struct{ dBm, milliamps float64 }

const ns3Sensitivity, ns3Noise = -106.58, -106.987 // dBm

var (
	cc2420    = chip{phy.OQPSK, -95, 18.8, 0.02, []sendCurrent{{-25, 8.5}, {-15, 9.9}, {-10, 11}, {-5, 14}, {0, 17.4}}}
	ns3       = chip{phy.OQPSK, ns3Sensitivity, cc2420.receive, cc2420.sleep, cc2420.send}
	at86rf231 = chip{phy.OQPSK, -101, 12.3, 0.00002, []sendCurrent{{-17, 7.4}, {0, 11.6}, {3, 14}}}
	cc2652r   = chip{phy.OQPSK, -100, 6.9, 0.00094, []sendCurrent{{0, 7.3}, {5, 9.6}}}
	// nrf52840 is the whole chip in its 802.15.4 mode, with the clocks running and the RAM retained.
	nrf52840 = chip{phy.OQPSK, -100, 6.53, 0.00316, []sendCurrent{
		{-20, 4.3}, {-4, 4.7}, {0, 6.4}, {4, 11.2}, {8, 16.4},
	}}
)

// onAACells gives every real chip the same channel and battery, so that presets compare chips alone.
func onAACells(s *Settings) {
	s.ReferenceLoss, s.PathLossExponent = 55, 2.4
	s.Shadowing = 4
	s.CutOff = 1 - s.LockThreshold // just under the weakest frame that a receiver locks on to
	s.Resends = 2
	s.Queue = 32
	s.Battery = 2.5 * 3600 * 3 // 2,500 mAh at 3 V
}

func likeNS3(s *Settings) {
	s.ReferenceLoss, s.PathLossExponent = 46.6777, 3
	s.CutOff = 10 // twice the longest useful link, so that hidden senders all count
	s.CCAMissesEnded, s.SINRMissesEnded = true, true
	s.Queue = 1024
}

// PresetNames lists the values of radio.preset.
func PresetNames() (names []string) {
	return lists.Map(presets, func(p preset) string { return p.name })
}

// presetNamed returns the default for an unknown name.
func presetNamed(name string) *preset {
	return &presets[max(0, slices.IndexFunc(presets, func(p preset) bool { return p.name == name }))]
}

// sensitivitySNR is the dB by which the noise lies below the sensitivity.
func (p *preset) sensitivitySNR() float64 {
	if p.snr != 0 {
		return p.snr
	}
	return p.phy.SNRForLoss(p.phy.SensitivityLoss, p.phy.SensitivityBytes)
}

func (c chip) fit(s *Settings) {
	s.Sensitivity = c.sensitivity
	s.ReceiveCurrent, s.SleepCurrent = c.receive, c.sleep
}

// sendCurrent interpolates the chip's current in mA. Above its greatest
// power the last slope continues; below its least the current stays.
func (c chip) sendCurrent(dBm float64) float64 {
	dBm = max(dBm, c.send[0].dBm)
	i := 1
	for i < len(c.send)-1 && c.send[i].dBm < dBm {
		i++
	}
	low, high := c.send[i-1], c.send[i]
	return high.milliamps + (dBm-high.dBm)*(high.milliamps-low.milliamps)/(high.dBm-low.dBm)
}
