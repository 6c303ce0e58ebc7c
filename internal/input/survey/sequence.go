package survey

import (
	"cmp"
	"slices"

	"thetanet/internal/base/lists"
)

// This file counts the packets that a log lacks, from the gaps in its sequence numbers.

// scope is what one counter numbers: the packets with the same key.
type scope func(*Row) [3]int32

func wholeFile(*Row) [3]int32     { return [3]int32{} }
func sameSender(r *Row) [3]int32  { return [3]int32{r.Src} }
func sameLink(r *Row) [3]int32    { return [3]int32{r.Src, r.Dst} }
func sameChannel(r *Row) [3]int32 { return [3]int32{r.Src, r.Dst, r.Channel} }

// streamsOf groups packets by a scope, and keeps their order.
func streamsOf(packets []packet, key scope) [][]packet {
	return lists.GroupBy(packets, func(p packet) [3]int32 { return key(p.Row) })
}

// countSteps counts how often a number is above, and how often below, the one before it in its stream.
func countSteps(streams [][]packet) (rises, falls int) {
	for _, stream := range streams {
		for i := 1; i < len(stream); i++ {
			switch cmp.Compare(stream[i].number, stream[i-1].number) {
			case 1:
				rises++
			case -1:
				falls++
			}
		}
	}
	return rises, falls
}

// sharesCounter reports whether the numbers run on where a stream passes from one of its parts to another,
// as when a sender takes its receivers or channels in turn. A broadcast repeats its number there instead.
func sharesCounter(streams [][]packet, part scope) (isShared, isInterleaved bool) {
	const maxStep = 16
	var packets, changes, runsOn, repeats int
	for _, stream := range streams {
		packets += len(stream)
		for i := 1; i < len(stream); i++ {
			if part(stream[i].Row) == part(stream[i-1].Row) {
				continue
			}
			changes++
			if step := stream[i].number - stream[i-1].number; step == 0 {
				repeats++
			} else if step > 0 && step <= maxStep {
				runsOn++
			}
		}
	}
	isShared = changes >= 2 && 10*runsOn >= 9*changes && 50*repeats <= changes
	return isShared, isShared && 5*changes > packets
}

// counter is what a log shows of its sequence numbers. They run from first to last, and then start again.
type counter struct {
	first, last int64
	// maxGap is the most that is taken for a gap. A longer one is a restart from another number.
	maxGap int64
}

func counterOf(streams [][]packet) counter {
	c := counter{first: streams[0][0].number, maxGap: 1000}
	timesAtLast := 0
	for _, stream := range streams {
		c.maxGap = max(c.maxGap, 10*int64(len(stream)))
		for _, p := range stream {
			c.first = min(c.first, p.number)
			if p.number > c.last {
				c.last, timesAtLast = p.number, 0
			}
			if p.number == c.last {
				timesAtLast++
			}
		}
	}
	// The last values of a field of 8, 16 or 32 bits may have been lost, unless the count often ends short of them.
	var widest int64
	for _, stream := range streams {
		widest = max(widest, c.widestStep(stream))
	}
	for _, size := range []int64{1 << 8, 1 << 16, 1 << 32} {
		isNear := c.last < size && size-c.last <= 2*widest+2
		if c.last == size-1 || isNear && timesAtLast < 3 {
			c.first, c.last = 0, size-1
		}
	}
	return c
}

func (c counter) size() int64 { return c.last - c.first + 1 }

func (c counter) widestStep(stream []packet) int64 {
	widest := int64(1)
	for i := 1; i < len(stream); i++ {
		if step := stream[i].number - stream[i-1].number; step <= c.maxGap {
			widest = max(widest, step)
		}
	}
	return widest
}

// unwrap renumbers a stream as if its counter never started again. It counts the restarts: the
// indices where it is unknown how many packets were lost, as when the sender rebooted.
func (c counter) unwrap(stream []packet) (restarts int) {
	const maxAcrossWrap = 256
	widest := c.widestStep(stream)
	newest, unwrapped := stream[0].number, stream[0].number
	for i := 1; i < len(stream); i++ {
		number := stream[i].number
		if behind, isLate := c.lateness(stream[i:], newest); isLate {
			stream[i].number = unwrapped - behind
			continue
		}
		step, acrossWrap := number-newest, number-newest+c.size()
		isNearFirst := number-c.first < 2*widest
		switch {
		case step > 0 && step <= c.maxGap:
		case step < 0 && acrossWrap <= max(32, 4*widest), step < 0 && !isNearFirst && acrossWrap <= maxAcrossWrap:
			step = acrossWrap
		case isNearFirst:
			step = number - c.first + 1
			restarts++
		default:
			step = 1
			restarts++
		}
		newest = number
		unwrapped += step
		stream[i].number = unwrapped
	}
	return restarts
}

// lateness distinguishes a duplicate or a reordered packet from a restart: the count continues after it.
func (c counter) lateness(rest []packet, newest int64) (behind int64, isLate bool) {
	const maxBehind = 8
	behindBy := func(p packet) int64 {
		if p.number > newest && c.size() >= 1<<8 {
			return newest - p.number + c.size()
		}
		return newest - p.number
	}
	isBehind := func(p packet) bool { return behindBy(p) > 0 && behindBy(p) <= maxBehind }
	if rest[0].number == newest {
		return 0, true
	}
	continues := len(rest) == 1 || !isBehind(rest[1])
	return behindBy(rest[0]), isBehind(rest[0]) && continues
}

// countLost returns an unwrapped stream in order, without duplicates, and with the packets lost before each.
func countLost(stream []packet) []packet {
	// Of a packet's rows, one that says it arrived is kept. With only an RSSI, its PDR is NaN.
	lost := func(p packet) int {
		if p.PDR == 0 {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(stream, func(a, b packet) int {
		return cmp.Or(cmp.Compare(a.number, b.number), lost(a)-lost(b))
	})
	isRepeat := func(a, b packet) bool { return a.number == b.number && sameLink(a.Row) == sameLink(b.Row) }
	stream = slices.CompactFunc(stream, isRepeat)
	for i := 1; i < len(stream); i++ {
		stream[i].lostBefore = float64(max(0, stream[i].number-stream[i-1].number-1))
	}
	return stream
}

// spanOf counts the packets from a stream's first row to its last.
func spanOf(stream []packet) int64 { return stream[len(stream)-1].number - stream[0].number + 1 }

// mayHaveMissed reports whether chance explains why a stream's rows span only part of so many packets.
func mayHaveMissed(stream []packet, sent int64) bool {
	rows, span := int64(len(stream)), spanOf(stream)
	if missed := sent - span; missed > 3+12*(sent-rows)/rows {
		return false
	}
	// This is about the probability that rows at random positions would all lie so close together.
	probability := float64(rows)
	for range rows - 1 {
		probability *= float64(span) / float64(sent)
	}
	return probability > 0.001
}
