package survey

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"thetanet/internal/base/format"
	"thetanet/internal/input/table"
)

// This file reads a packet log: a table with a row for each packet, which it pools into rows for links.

// packet is a row of a packet log.
type packet struct {
	*Row
	number int64
	// lostBefore counts the packets just before it that have no row.
	lostBefore float64
}

// noNumber stands for an empty cell in the column of sequence numbers.
const noNumber = -1

// readSequence defers an error until it is known that the table is a packet log.
func (r *reader) readSequence(cells []string, place func() string) {
	text := cell(cells, r.sequence)
	value, ok := table.Whole(text)
	if len(text) <= len("600.000") && strings.Contains(text, ".") && ambiguousNumber.MatchString(text) {
		if strings.HasSuffix(text, ".000") {
			r.roundThousands = append(r.roundThousands, len(r.sequenceNumbers))
		} else {
			r.pointGroups = true
		}
	}
	if digits, isHex := strings.CutPrefix(strings.ToLower(text), "0x"); isHex {
		number, err := strconv.ParseUint(digits, 16, 32)
		value, ok = float64(number), err == nil
	}
	if !ok || value < 0 || value > 1<<53 || value != math.Trunc(value) {
		value = noNumber
		if r.sequenceErr == nil && !table.IsMissing(text) {
			r.sequenceErr = fmt.Errorf("%s: %q is not a sequence number; correct it, or set sequence to none in %s",
				place(), format.Shorten(text), r.options.ColumnsKey)
		}
	}
	r.sequenceNumbers = append(r.sequenceNumbers, int64(value))
}

// poolPackets does nothing unless the table is a packet log.
func (r *reader) poolPackets() error {
	isPooled := func(row Row) bool { return row.Sent != 1 || row.PDR > 0 && row.PDR < 1 }
	if slices.ContainsFunc(r.Rows, isPooled) || !r.hasRepeats() {
		return r.checkMeasured()
	}
	if r.sequenceErr != nil {
		return r.sequenceErr
	}
	if r.pointGroups {
		for _, i := range r.roundThousands {
			r.sequenceNumbers[i] *= 1000
		}
	}
	packets := make([]packet, len(r.Rows))
	for i := range packets {
		packets[i].Row = &r.Rows[i]
		if r.sequence >= 0 {
			packets[i].number = r.sequenceNumbers[i]
		}
	}
	var streams [][]packet
	if r.hasSequence(packets) {
		streams = r.countGaps(packets)
	} else {
		streams = streamsOf(r.inOrderOfTime(packets), sameChannel)
		if !r.listsLostPackets(streams) {
			return r.checkMeasured()
		}
	}
	r.Format = PacketLog
	var pooled []Row
	for _, stream := range streams {
		pooled = append(pooled, r.periodsOf(stream)...)
	}
	r.Rows = pooled
	if r.timeErr != nil {
		r.warn("each link's packets are pooled whatever their time, because of %v", r.timeErr)
		r.timeErr = nil
	}
	return nil
}

// checkMeasured refuses a table that would have said how its links did only as a packet log.
func (r *reader) checkMeasured() error {
	if r.rssi < 0 && !r.hasPDR() {
		return r.errUnmeasured()
	}
	return nil
}

// hasRepeats reports whether any link has two rows on one channel.
func (r *reader) hasRepeats() bool {
	isSeen := map[[3]int32]bool{}
	for i := range r.Rows {
		key := sameChannel(&r.Rows[i])
		if isSeen[key] {
			return true
		}
		isSeen[key] = true
	}
	return false
}

func (r *reader) isTimed() bool { return r.time >= 0 && r.timeErr == nil }

func (r *reader) inOrderOfTime(packets []packet) []packet {
	if r.isTimed() {
		slices.SortStableFunc(packets, func(a, b packet) int { return cmp.Compare(a.At, b.At) })
	}
	return packets
}

// hasSequence is false of a column that is empty, or that only numbers the rows of several senders.
func (r *reader) hasSequence(packets []packet) bool {
	first := packets[0]
	var hasSeveral, hasGaps, hasNumbers bool
	for i, p := range packets {
		hasSeveral = hasSeveral || p.Src != first.Src
		hasGaps = hasGaps || p.number != first.number+int64(i)
		hasNumbers = hasNumbers || p.number != noNumber
	}
	return r.sequence >= 0 && hasNumbers && (hasGaps || !hasSeveral)
}

// listsLostPackets distinguishes a log with no sequence numbers from a trace, whose rows each stand for a longer time.
func (r *reader) listsLostPackets(streams [][]packet) bool {
	const minRows, maxInterval = 10, time.Minute
	isAverage := hasWord(cell(r.table.Header, r.rssi), "mean", "avg", "average", "median")
	mayBeFlag := slices.Equal(format.Words(cell(r.table.Header, r.pdr)), []string{"success"})
	isRatio := max(r.pdr, r.loss) >= 0 && !mayBeFlag
	if isAverage || isRatio || r.Format != Table {
		return false
	}
	isLost := func(p packet) bool { return p.PDR == 0 }
	hasArrived := func(p packet) bool { return p.PDR != 0 }
	return slices.ContainsFunc(streams, func(stream []packet) bool {
		interval := (stream[len(stream)-1].At - stream[0].At) / time.Duration(max(1, len(stream)-1))
		isDense := !r.isTimed() || len(stream) >= minRows && interval <= maxInterval
		return isDense && slices.ContainsFunc(stream, isLost) && slices.ContainsFunc(stream, hasArrived)
	})
}

// inOrderOfSending drops the rows with no number.
func (r *reader) inOrderOfSending(packets []packet) []packet {
	all := len(packets)
	packets = slices.DeleteFunc(packets, func(p packet) bool { return p.number == noNumber })
	if len(packets) < all {
		r.warn("skipped %s with no sequence number; each counts as lost if it leaves a gap",
			format.Counted(all-len(packets), "row"))
	}
	if rises, falls := countSteps(streamsOf(packets, sameChannel)); falls > 2*rises {
		slices.Reverse(packets) // the newest came first
	}
	packets = r.inOrderOfTime(packets)
	if rises, falls := countSteps(streamsOf(packets, sameChannel)); !r.isTimed() && falls > 2 && 3*falls > rises {
		slices.SortStableFunc(packets, func(a, b packet) int { return cmp.Compare(a.number, b.number) })
		r.warn("its rows are not in the order of sending, so a sequence number that wraps or restarts is miscounted; " +
			"if one does, keep the log's own order, or add a column of times")
	}
	return packets
}

// countGaps returns a stream for each link and channel, with its losses.
func (r *reader) countGaps(packets []packet) [][]packet {
	packets = r.inOrderOfSending(packets)
	scopes := []scope{wholeFile, sameSender, sameLink, sameChannel}
	for i, parts := range []string{"senders", "receivers", "channels"} {
		streams := streamsOf(packets, scopes[i])
		isShared, isInterleaved := sharesCounter(streams, scopes[i+1])
		if !isShared {
			continue
		}
		r.countLostIn(streams)
		if isInterleaved && shareLosses(streams) {
			r.warn("one sequence number runs over several %s in turn, so its gaps are shared equally among them; "+
				"to separate them, add a row with no RSSI for each lost packet", parts)
		}
		return streamsOf(slices.Concat(streams...), sameChannel)
	}
	streams := streamsOf(packets, sameChannel)
	r.countLostIn(streams)
	r.countLostAtEnds(streams)
	return streams
}

func (r *reader) countLostIn(streams [][]packet) {
	c := counterOf(streams)
	var restarted format.Tally
	for i, stream := range streams {
		if c.unwrap(stream) > 0 {
			restarted.Add(r.nameOf(stream[0].Row))
		}
		streams[i] = countLost(stream)
	}
	if restarted.Count > 0 {
		r.warn("the sequence number restarts or jumps on %s, as after a reboot, and no loss is counted there: %s",
			restarted.Of("link"), &restarted)
	}
}

// shareLosses reports whether there were any.
func shareLosses(streams [][]packet) (hasLosses bool) {
	for _, stream := range streams {
		var lost float64
		for _, p := range stream {
			lost += p.lostBefore
		}
		for i := range stream {
			stream[i].lostBefore = lost / float64(len(stream))
		}
		hasLosses = hasLosses || lost > 0
	}
	return hasLosses
}

// countLostAtEnds adds what a link missed before its first row and after its last, which only other links show.
func (r *reader) countLostAtEnds(streams [][]packet) {
	var mostSent int64
	longest := map[int32][]packet{} // of each sender's streams
	for _, stream := range streams {
		mostSent = max(mostSent, spanOf(stream))
		if other := longest[stream[0].Src]; other == nil || spanOf(stream) > spanOf(other) {
			longest[stream[0].Src] = stream
		}
	}
	var partial format.Tally
	for _, stream := range streams {
		whole := longest[stream[0].Src]
		sent := spanOf(whole)
		if mayHaveMissed(whole, mostSent) {
			sent = mostSent
		}
		missed := float64(sent - spanOf(stream))
		if mayHaveMissed(stream, sent) || spanOf(stream) == spanOf(whole) {
			stream[0].lostBefore = missed
			continue
		}
		partial.Add(r.nameOf(stream[0].Row))
		loss := lostRow(*stream[0].Row, missed, 0)
		if last := stream[len(stream)-1].At; r.isTimed() && whole[len(whole)-1].At-last > stream[0].At-whole[0].At {
			loss.At = last + time.Millisecond
		}
		r.edgeLosses = append(r.edgeLosses, loss)
	}
	if partial.Count > 0 {
		r.warn("the rows of %s cover only part of the sender's sequence numbers, and only that part counts: %s; "+
			"if the other packets were lost, set %s.gaps to unheard", partial.Of("link"), &partial, r.options.Section)
		r.edgeLossWarning = r.Warnings[len(r.Warnings)-1]
	}
}

func (r *reader) nameOf(row *Row) string { return r.IDs[row.Src] + " to " + r.IDs[row.Dst] }

func lostRow(row Row, sent float64, at time.Duration) Row {
	row.At, row.Sent = at, sent
	row.PDR, row.RSSI = 0, math.NaN()
	return row
}

// withEdgeLosses is WithGapsUnheard for a packet log, whose other gaps are already losses.
func (s *Survey) withEdgeLosses() *Survey {
	filled := *s
	filled.Rows = slices.Concat(s.Rows, s.edgeLosses)
	filled.Warnings = slices.DeleteFunc(slices.Clone(s.Warnings), func(warning string) bool {
		return len(s.edgeLosses) > 0 && strings.HasSuffix(warning, s.edgeLossWarning)
	})
	return &filled
}
