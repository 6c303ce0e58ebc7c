package radio

import (
	"thetanet/internal/radio/mac"
	"thetanet/internal/radio/phy"
	"thetanet/internal/radio/propagation"
	"thetanet/internal/scheduler"
)

// ieee802154 is the IEEE 802.15.4 model: unslotted CSMA/CA over the PHY, over a channel.
type ieee802154 struct {
	*mac.CSMA
	phy     *phy.PHY
	channel *propagation.Channel
}

func (m ieee802154) Usage(id ID) Usage { return m.phy.Usage(id) }

func (m ieee802154) Close() { m.channel.Close() }

func newIEEE802154(s Settings, site Site, clock *scheduler.Scheduler, listener Listener) Medium {
	cache := propagation.Cache{FaintBelow: s.phy(site).FaintBelow(), MaxLinks: propagation.DefaultMaxLinks}
	return stackLayers(s, site, cache, clock, listener)
}

func stackLayers(s Settings, site Site, cache propagation.Cache, clock *scheduler.Scheduler, listener Listener) Medium {
	config := s.channel(site)
	medium := propagation.New(propagation.NewModel(config), config, cache)
	radios := phy.New(s.phy(site), medium, clock)
	return ieee802154{mac.NewCSMA(s.mac(site), radios, clock, listener), radios, medium}
}

func (s Settings) channel(site Site) propagation.Config {
	config := propagation.Config{
		Model:    propagation.LogDistance,
		WallLoss: site.WallLoss, Seed: site.Seed, Key: site.keyOf,
		TxPower: s.TxPower, Noise: s.NoiseFloor(), CutOff: s.CutOff,
		ReferenceLoss: s.ReferenceLoss, PathLossExponent: s.PathLossExponent, Shadowing: s.Shadowing,
		MaxSuccess: s.MaxPDR, Heights: site.Heights, Trace: site.Trace, TraceNumbers: site.TraceNumbers,
		SuccessAt: func(snr float64) float64 { return phy.FrameSuccess(snr, phy.MaxFrameBytes) },
	}
	for id := range ID(site.Radios) {
		config.Positions = append(config.Positions, site.PlaceAt(id, 0))
	}
	config.SendGains, config.ReceiveGains = s.allGains(site)
	if site.Trace != nil {
		config.Model = propagation.Measured
	} else if site.Heights != nil || site.Overrides != nil {
		config.Model = propagation.Uneven
	}
	return config
}

func (s Settings) phy(site Site) phy.Config {
	return phy.Config{
		Noise: s.NoiseFloor(), CCAThreshold: s.ccaThreshold(), LockThreshold: s.LockThreshold,
		CCAMissesEnded: s.CCAMissesEnded, SINRMissesEnded: s.SINRMissesEnded,
		Watts: s.watts(), Battery: s.Battery, Mains: site.onMains,
		Hardware: s.hardware(site), HasCeilings: site.Trace != nil || s.MaxPDR < 1,
		Seed: site.Seed, Key: site.keyOf,
	}
}

func (s Settings) mac(site Site) mac.Config {
	config := mac.Config{
		Acks: s.Acks, MinBE: s.MinBackoffExponent, MaxBE: s.MaxBackoffExponent,
		MaxCSMABackoffs: s.MaxBackoffs, MaxFrameRetries: s.Retries,
		Resends: s.Resends, ResendPause: s.ResendPause, Queue: s.Queue,
		LowPowerListening: s.LowPowerListening, WakeInterval: s.WakeInterval, CheckTime: s.CheckTime,
		PhaseLock: s.PhaseLock, PhaseGuard: s.PhaseGuard, Mains: site.onMains,
		Seed: site.Seed, Key: site.keyOf,
	}
	if site.Capture != nil {
		config.Sniffer = newCapture(site)
	}
	return config
}
