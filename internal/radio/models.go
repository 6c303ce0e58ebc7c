package radio

import (
	"fmt"

	"thetanet/internal/radio/phy"
	"thetanet/internal/radio/portable"
	"thetanet/internal/scheduler"
)

// model is one way to carry frames.
type model struct {
	build func(Settings, Site, *scheduler.Scheduler, Listener) Medium
	// physical models have a channel, a limit on a frame's size, and energy.
	physical bool
}

var models = map[string]model{
	"ideal":      {build: newIdeal},
	"ieee802154": {build: newIEEE802154, physical: true},
}

// ModelNames lists the values of radio.model.
func ModelNames() []string { return []string{"ideal", "ieee802154"} }

// PresetNames lists the values of radio.preset.
func PresetNames() []string { return []string{"cc2420", "ns3", "nrf52840", "at86rf231", "cc2652r"} }

// PhysicalModel names the model that a preset selects. The preset may be empty.
func PhysicalModel(preset string) string { return "ieee802154" }

// IsIdeal reports whether a name, such as one stored in a summary, is that of a model with no PHY.
func IsIdeal(name string) bool {
	m, known := models[name]
	return known && !m.physical
}

// Airtime is how long a MAC frame of so many bytes is on the air.
func (s Settings) Airtime(frameBytes int) scheduler.Time { return phy.Airtime(frameBytes) }

// FrameOverhead is the bytes of MAC header and checksum in a unicast frame with short addresses.
func (s Settings) FrameOverhead() int { return 11 }

// SurveyPDR is the PDR of a link survey's frames at an SNR in dB.
func (s Settings) SurveyPDR(snr float64) float64 {
	return phy.FrameSuccess(portable.FromDecibels(snr), 100)
}

// SurveySNRForLoss is the SNR in dB at which a share of a link survey's frames is lost.
func (s Settings) SurveySNRForLoss(share float64) float64 { return phy.SNRForLoss(share, 100) }

// New builds the radios of a site, all switched on. The settings must be in
// range and free of conflicts.
func New(settings Settings, site Site, clock *scheduler.Scheduler, listener Listener) Medium {
	m, known := models[settings.Model]
	if !known {
		panic(fmt.Sprintf("radio: unknown model %q", settings.Model))
	}
	return m.build(settings, site, clock, listener)
}
