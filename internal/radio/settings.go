package radio

import (
	"fmt"
	"math"
	"time"

	"thetanet/internal/radio/frame"
	"thetanet/internal/radio/mac"
	"thetanet/internal/radio/phy"
)

// Settings are the values of a radio model. Their tags make them the keys of
// a scenario's radio section. A key whose default follows from another key
// holds 0 until it is set, so that overriding the other key alone is enough.
type Settings struct {
	Model  string `yaml:"model" table:"models" help:"The radio model."`
	Preset string `yaml:"preset" table:"presets" help:"The hardware and channel that give the other keys their defaults."`

	TxPower          float64 `yaml:"tx_power" unit:"dBm" min:"-60" max:"40" help:"Power of a transmitter, in dBm."`
	Sensitivity      float64 `yaml:"sensitivity" unit:"dBm" min:"-150" max:"-20" help:"Received power at which about 1% of 20-byte frames are lost, in dBm."`
	Noise            float64 `yaml:"noise" unit:"dBm" zero:"not set" min:"-160" max:"0" help:"Noise floor in dBm; 0 derives it from the sensitivity."`
	CCAThreshold     float64 `yaml:"cca_threshold" unit:"dBm" zero:"not set" min:"-160" max:"0" help:"Power at which the channel is busy, in dBm; 0 is 10 dB above the sensitivity."`
	LockThreshold    float64 `yaml:"lock_threshold" unit:"dB" min:"-30" max:"30" help:"SINR above which a receiver locks on to the start of a frame, in dB."`
	ReferenceLoss    float64 `yaml:"reference_loss" unit:"dB" min:"0" max:"200" help:"Path loss at 1 m and below, in dB."`
	PathLossExponent float64 `yaml:"path_loss_exponent" min:"1" max:"10" help:"Path loss grows by ten times this many dB for each tenfold distance."`
	Shadowing        float64 `yaml:"shadowing" unit:"dB" min:"0" max:"20" help:"Standard deviation of each link's fixed, random extra loss, in dB."`
	CutOff           float64 `yaml:"cut_off" unit:"dB" min:"0" max:"30" help:"Signals more than this many dB below the noise floor are ignored."`
	MaxPDR           float64 `yaml:"max_success" unit:"share" above:"0" max:"1" help:"The share of frames that even the strongest link carries, as under interference from outside."`

	CCAMissesEnded  bool `yaml:"cca_misses_ended" help:"Whether a channel assessment overlooks a signal that ends during it, as in ns-3.37."`
	SINRMissesEnded bool `yaml:"sinr_misses_ended" help:"Whether a frame is spared the last stretch of any interferer that ends before it, as in ns-3.37."`

	Acks               bool          `yaml:"acks" help:"Whether a frame for one receiver asks for an acknowledgement."`
	Retries            int           `yaml:"retries" min:"0" max:"100" help:"Times that an unacknowledged frame goes on the air again."`
	MinBackoffExponent int           `yaml:"min_backoff_exponent" min:"0" max:"16" help:"The first backoff is under 2 to this power periods of 320 µs."`
	MaxBackoffExponent int           `yaml:"max_backoff_exponent" min:"0" max:"16" help:"No backoff reaches 2 to this power periods of 320 µs."`
	MaxBackoffs        int           `yaml:"max_backoffs" min:"0" max:"100" help:"Times that a sender backs off again from a busy channel before it gives up."`
	Resends            int           `yaml:"resends" min:"0" max:"16" help:"Times that a frame which has failed is tried afresh after a pause."`
	ResendPause        time.Duration `yaml:"resend_pause" help:"Longest pause before the first resend, as a time such as 40ms; it doubles for each further one."`
	Queue              int           `yaml:"queue" min:"1" max:"1000000" help:"Frames that a radio can hold, with the one that it is sending."`

	LowPowerListening bool          `yaml:"low_power_listening" help:"Whether radios on batteries sleep between channel checks, and senders repeat each frame until one."`
	WakeInterval      time.Duration `yaml:"wake_interval" help:"Time from one channel check to the next, such as 125ms."`
	CheckTime         time.Duration `yaml:"check_time" help:"Time for which a channel check listens, such as 1.2ms."`
	PhaseLock         bool          `yaml:"phase_lock" help:"Whether a sender learns from an acknowledgement when its receiver wakes, and sleeps until then."`
	PhaseGuard        time.Duration `yaml:"phase_guard" help:"Time by which a phase-locked sender starts early to allow for clock drift, such as 1ms."`

	Voltage        float64 `yaml:"voltage" unit:"V" min:"0.1" max:"100" help:"Supply in volts."`
	SendCurrent    float64 `yaml:"send_current" unit:"mA" zero:"not set" min:"0" max:"10000" help:"Current while sending, in mA; 0 derives it from tx_power as for the preset's chip."`
	ReceiveCurrent float64 `yaml:"receive_current" unit:"mA" min:"0" max:"10000" help:"Current while receiving a frame, in mA."`
	ListenCurrent  float64 `yaml:"listen_current" unit:"mA" zero:"not set" min:"0" max:"10000" help:"Current while listening for a frame, in mA; 0 is the same as receive_current."`
	SleepCurrent   float64 `yaml:"sleep_current" unit:"mA" min:"0" max:"10000" help:"Current while asleep, in mA."`
	Battery        float64 `yaml:"battery" unit:"J" zero:"endless" min:"0" help:"Energy in each battery, or its charge at the voltage; 0 is a battery that never runs out."`
}

// Defaults gives the settings of a model and a preset, either of which may be empty.
func Defaults(model, preset string) Settings {
	if model == "" {
		model = "ideal"
	}
	if preset == "" {
		preset = "cc2420"
	}
	s := Settings{
		Model: model, Preset: preset,
		LockThreshold: -5, MaxPDR: 1,
		Acks: true, Retries: 3, MinBackoffExponent: 3, MaxBackoffExponent: 5, MaxBackoffs: 4,
		ResendPause:  40 * time.Millisecond,
		WakeInterval: 125 * time.Millisecond, CheckTime: 1200 * time.Microsecond,
		PhaseLock: true, PhaseGuard: time.Millisecond,
		Voltage: 3,
	}
	if p, known := presets[preset]; known {
		p.fit(&s)
		p.apply(&s)
	}
	if !s.HasEnergy() {
		s.Battery = 0
	}
	return s
}

// IsIdeal reports whether the model has no channel, no PHY and no MAC.
func (s Settings) IsIdeal() bool { return !models[s.Model].physical }

// HasEnergy reports whether the model accounts for energy.
func (s Settings) HasEnergy() bool { return models[s.Model].physical }

// MaxPayload is the most bytes that fit in a frame after a routing header, in a
// network of so many radios.
func (s Settings) MaxPayload(headerBytes, radios int) int {
	if !models[s.Model].physical {
		return math.MaxUint16
	}
	return phy.MaxFrameBytes - frame.AddressingFor(radios).Overhead(false) - headerBytes
}

// Conflict names two settings that cannot work together.
type Conflict struct{ Key, OtherKey, Reason string }

// longestTimer keeps the sums and doublings of the MAC's times from overflowing.
const longestTimer = time.Hour

// Conflicts lists what is wrong with settings whose values are each in range.
func (s Settings) Conflicts() []Conflict {
	var found []Conflict
	refuse := func(wrong bool, key, otherKey, reason string, values ...any) {
		if wrong {
			found = append(found, Conflict{key, otherKey, fmt.Sprintf(reason, values...)})
		}
	}
	if !models[s.Model].physical {
		refuse(s.LowPowerListening, "low_power_listening", "model", "the %s radio never sleeps; use ieee802154", s.Model)
		refuse(s.Battery > 0, "battery", "model", "the %s radio uses no energy; use ieee802154", s.Model)
		return found
	}
	refuse(s.MinBackoffExponent > s.MaxBackoffExponent && !s.LowPowerListening, "min_backoff_exponent", "max_backoff_exponent",
		"the least exponent is above the greatest")
	refuse(s.LockThreshold < -s.CutOff, "cut_off", "lock_threshold",
		"frames that a receiver could lock on to would be ignored; cut_off must be at least %g", -s.LockThreshold)
	noiseKey, ccaKey := "noise", "cca_threshold"
	if s.Noise == 0 {
		noiseKey = "sensitivity"
	} else if s.CCAThreshold == 0 {
		ccaKey = "sensitivity"
	}
	refuse(s.ccaThreshold() <= s.NoiseFloor(), ccaKey, noiseKey,
		"the channel would never be clear: it is busy from %.1f dBm, and the noise is %.1f dBm", s.ccaThreshold(), s.NoiseFloor())
	refuse(s.Resends > 0 && (s.ResendPause <= 0 || s.ResendPause > longestTimer), "resend_pause", "resends",
		"resends need a pause above 0 and up to %v", longestTimer)
	if s.LowPowerListening {
		refuse(s.WakeInterval > longestTimer, "wake_interval", "low_power_listening", "radios must wake at least every %v", longestTimer)
		refuse(s.CheckTime <= mac.StrobeGap, "check_time", "low_power_listening",
			"a check must outlast the %v between the copies of a frame", mac.StrobeGap)
		refuse(s.CheckTime >= s.WakeInterval, "check_time", "wake_interval", "a check must end before the next begins")
		refuse(s.PhaseLock && (s.PhaseGuard < 0 || s.PhaseGuard >= s.WakeInterval), "phase_guard", "wake_interval",
			"the guard must be from 0 to less than the interval")
	}
	return found
}

// NoiseFloor is in dBm.
func (s Settings) NoiseFloor() float64 {
	if p, known := presets[s.Preset]; known && s.Noise == 0 {
		return s.Sensitivity - p.noiseMargin()
	}
	return s.Noise
}

// ccaThreshold is the power that makes the channel busy, in dBm.
func (s Settings) ccaThreshold() float64 {
	if s.CCAThreshold != 0 {
		return s.CCAThreshold
	}
	return s.Sensitivity + 10
}
