package main

import (
	"fmt"
	"strings"
	"time"

	"thetanet/bench/layouts"
	"thetanet/internal/radio"
	"thetanet/internal/testkit/testbed"
)

const (
	seed       = 1
	linkFrames = 20_000
	starLength = 120 * time.Second
)

var settings = radio.Defaults(radio.PhysicalModel("ns3"), "ns3")

var (
	latency = figure{
		name: "Mean latency, µs", key: "indication_us(mean/min/max)", format: "%.0f", tolerance: 0.01, relative: true,
	}
	received   = figure{name: "Share received", key: "psr", format: "%.3f", tolerance: 0.02}
	delivery   = figure{name: "Delivery", key: "ratio", format: "%.3f", tolerance: 0.03}
	endToEnd   = figure{name: "Messages delivered", key: "ratio", format: "%.3f", tolerance: 0.05}
	throughput = figure{name: "Payload, kb/s", key: "kbps", format: "%.1f", tolerance: 0.05, relative: true}
)

func studies() []study {
	payloads := []int{8, 20, 50, 80, 116}
	distances := []int{80, 90, 95, 100, 105, 110, 115, 120, 125, 130}
	senders := []int{1, 2, 5, 10, 20}
	hiddenSenders := []int{2, 3, 4, 6, 10}
	return []study{
		{"latency", "One hop, with ACKs", "Payload, bytes", []figure{latency}, []series{
			{"30 m", payloads, func(payload int) trial { return latencyTrial(30, payload) }},
			{"100 m", payloads, func(payload int) trial { return latencyTrial(100, payload) }},
		}},
		{"link", "One link", "Distance, m", []figure{received}, []series{
			{"9 B, no ACK", distances, func(metres int) trial { return pdrTrial(metres, 9, false) }},
			{"116 B, no ACK", distances, func(metres int) trial { return pdrTrial(metres, 116, false) }},
			{"50 B, retries", distances, func(metres int) trial { return pdrTrial(metres, 50, true) }},
		}},
		{"star", "Saturated senders 10 m from a sink", "Senders", []figure{delivery, throughput}, []series{
			{"10 B", senders, func(n int) trial { return starTrial(n, 10, 10, false) }},
			{"50 B", senders, func(n int) trial { return starTrial(n, 10, 50, false) }},
			{"110 B", senders, func(n int) trial { return starTrial(n, 10, 110, false) }},
		}},
		{"hidden", "Saturated senders, some hidden from others", "Senders", []figure{delivery, throughput}, []series{
			{"circle, 85 m, 50 B", hiddenSenders, func(n int) trial { return starTrial(n, 85, 50, false) }},
			{"two groups, 80 m, 20 B", hiddenSenders, func(n int) trial { return starTrial(n, 80, 20, true) }},
			{"two groups, 80 m, 100 B", hiddenSenders, func(n int) trial { return starTrial(n, 80, 100, true) }},
		}},
		{"grid", "1,500 messages across a grid of 1,024 nodes", "Time between messages, ms", []figure{endToEnd},
			[]series{{"30 m, 50 B", []int{5, 10, 20}, gridTrial}}},
	}
}

func gridTrial(milliseconds int) trial {
	// This is our own cut-off, in dB.
	const maxLoss = 117
	work := layouts.Grid{Side: 32, Messages: 1500, Interval: time.Duration(milliseconds) * time.Millisecond}
	flags := strings.Join(work.Flags(maxLoss), " ")
	return trial{flags, func() []float64 { return []float64{deliveredShare(work.Scenario())} }}
}

func linkFlags(mode string, l testbed.Link) string {
	return fmt.Sprintf("--mode=%s --dist=%g --payload=%d --m=%d --ack=%t", mode, l.Metres, l.Payload, l.Frames, l.Acks)
}

func latencyTrial(metres, payload int) trial {
	l := testbed.Link{Metres: float64(metres), Payload: payload, Frames: linkFrames, Acks: true}
	ours := func() []float64 { return []float64{l.Run(settings, seed).Mean.Seconds() * 1e6} }
	return trial{linkFlags("latency", l), ours}
}

func pdrTrial(metres, payload int, acks bool) trial {
	l := testbed.Link{Metres: float64(metres), Payload: payload, Frames: linkFrames, Acks: acks}
	return trial{linkFlags("link", l), func() []float64 { return []float64{l.Run(settings, seed).Received} }}
}

func starTrial(senders, metres, payload int, hidden bool) trial {
	s := testbed.Star{Senders: senders, Metres: float64(metres), Payload: payload, Hidden: hidden, Duration: starLength}
	mode := "star"
	if hidden {
		mode = "hidden"
	}
	const format = "--mode=%s --n=%d --dist=%d --payload=%d --secs=%g"
	return trial{fmt.Sprintf(format, mode, senders, metres, payload, starLength.Seconds()), func() []float64 {
		result := s.Run(settings, seed)
		return []float64{result.Delivery, result.Kbps}
	}}
}
