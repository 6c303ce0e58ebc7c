package survey

import (
	"math"
	"time"

	"thetanet/internal/base/lists"
)

// period is consecutive packets of one link.
type period struct {
	start          time.Duration
	sent, received float64
	rssi           Mean
}

func (p *period) add(next packet) {
	p.sent += next.lostBefore + 1
	if next.PDR != 0 {
		p.received++
		p.rssi.Add(next.RSSI, 1)
	}
}

func (p *period) join(next period) {
	p.sent += next.sent
	p.received += next.received
	p.rssi = Mean{p.rssi.sum + next.rssi.sum, p.rssi.weight + next.rssi.weight}
}

// differs reports a significant change.
func (p *period) differs(next period) bool {
	const standardErrors, decibels, minHeard = 4, 6, 10
	pdr := (p.received + next.received) / (p.sent + next.sent)
	standardError := math.Sqrt(pdr * (1 - pdr) * (1/p.sent + 1/next.sent))
	if math.Abs(p.received/p.sent-next.received/next.sent) > standardErrors*standardError {
		return true
	}
	return min(p.rssi.weight, next.rssi.weight) >= minHeard && math.Abs(p.rssi.Value()-next.rssi.Value()) > decibels
}

// periodsOf pools a link's packets into one row. If they have times, it starts another wherever the link changed.
func (r *reader) periodsOf(stream []packet) []Row {
	var periods []period
	for _, block := range blocksOf(stream) {
		if last := len(periods) - 1; last >= 0 && (!r.isTimed() || !periods[last].differs(block)) {
			periods[last].join(block)
		} else {
			periods = append(periods, block)
		}
	}
	rows := make([]Row, len(periods))
	for i, p := range periods {
		rows[i] = *stream[0].Row
		rows[i].At, rows[i].Sent = p.start, p.sent
		rows[i].PDR, rows[i].RSSI = rounded(p.received/p.sent), rounded(p.rssi.Value())
	}
	return rows
}

// blocksOf cuts a stream into periods that are just long enough to compare. An outage is a block of its own.
func blocksOf(stream []packet) []period {
	const blockSize = 50
	gaps := lists.Map(stream, func(p packet) float64 { return p.lostBefore })
	minOutage := 20 * (lists.Median(gaps) + 1)

	blocks := []period{{}} // from time 0, as links may have been measured one after another
	for i, p := range stream {
		switch {
		case i > 0 && p.lostBefore >= minOutage:
			previous := stream[i-1].At
			firstLost := previous + (p.At-previous)/time.Duration(p.lostBefore+1)
			blocks = append(blocks, period{start: firstLost, sent: p.lostBefore}, period{start: p.At})
			p.lostBefore = 0
		case blocks[len(blocks)-1].sent >= blockSize && len(stream)-i >= blockSize/5:
			blocks = append(blocks, period{start: p.At})
		}
		blocks[len(blocks)-1].add(p)
	}
	return blocks
}
