package survey

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"thetanet/internal/radio"
)

var errTooManyGaps = fmt.Errorf("its gaps would make more than the limit of %d rows; keep a shorter time", MaxRows)

// FromStart returns the survey as a replay has it. As in the simulators that K7 was made for, the rows
// before the first that repeats a link hold from the start, since a survey takes time to visit every link.
// The times then count from a span into the survey.
func (s *Survey) FromStart(skipped time.Duration) (*Survey, error) {
	timed := *s
	timed.Rows = slices.Clone(s.Rows)
	slices.SortStableFunc(timed.Rows, func(a, b Row) int { return cmp.Compare(a.At, b.At) })
	firstAt := make(map[[3]int32]time.Duration)
	for i := range timed.Rows {
		row := &timed.Rows[i]
		at, isRepeat := firstAt[sameChannel(row)]
		if isRepeat && s.timeErr != nil {
			return nil, s.timeErr
		}
		if isRepeat && row.At > at {
			break
		}
		firstAt[sameChannel(row)] = row.At
		row.At = 0
	}
	for i := range timed.Rows {
		timed.Rows[i].At -= skipped
	}
	return &timed, nil
}

// Late counts the links that have no row at the start, and the time by which most of all have one.
func (s *Survey) Late() (late, links int, mostBy time.Duration) {
	firstAt := map[[2]int32]time.Duration{}
	for _, row := range s.Rows {
		link := [2]int32{row.Src, row.Dst}
		if at, isKnown := firstAt[link]; !isKnown || row.At < at {
			firstAt[link] = row.At
		}
	}
	firsts := slices.Sorted(maps.Values(firstAt))
	early, _ := slices.BinarySearch(firsts, 1)
	return len(firsts) - early, len(firsts), firsts[len(firsts)*3/4]
}

// Trace makes a channel's trace, with the mean of the survey's channels. The noise floor in dBm
// converts between RSSI and PDR for a link that lacks one of them.
func (s *Survey) Trace(radios radio.Settings, noise float64, isComplete bool) *radio.Trace {
	trace := &radio.Trace{Links: map[[2]int32][]radio.Sample{}, IsComplete: isComplete}
	channels, used := s.newChannels(), make([]int, len(s.IDs))
	if isComplete {
		used = s.ChannelsUsed()
	}
	var readings []Reading
	for rows := range byLink(s.Rows) {
		clear(channels.readings)
		var samples []radio.Sample
		for atOnce := range runs(rows, func(a, b *Row) bool { return a.At == b.At }) {
			channels.update(atOnce)
			readings = channels.known(readings[:0])
			for i, reading := range readings {
				if math.IsNaN(reading.PDR) {
					readings[i].PDR = radios.SurveyPDR(reading.RSSI - noise)
				}
			}
			sample := Pooled(readings, used[rows[0].Src]).sample(max(0, atOnce[0].At), noise)
			if !math.IsInf(sample.RSSI, -1) {
				sample.Deviation = float64(atOnce[0].StdDev)
			}
			if sample.At == 0 {
				samples = samples[:0]
			} else {
				trace.Changes = append(trace.Changes, sample.At)
			}
			samples = append(samples, sample)
		}
		trace.Links[[2]int32{rows[0].Src, rows[0].Dst}] = samples
	}
	slices.Sort(trace.Changes)
	trace.Changes = slices.Clone(slices.Compact(trace.Changes))
	return trace
}

func (r Reading) sample(at time.Duration, noise float64) radio.Sample {
	// A link that loses nothing could be of any strength. This is a little above a usual CCA threshold.
	const goodSNR = 12
	switch {
	case !math.IsNaN(r.RSSI):
	case r.PDR == 0:
		r.RSSI = math.Inf(-1)
	default:
		r.RSSI = noise + float64(goodSNR*r.PDR)
	}
	return radio.Sample{At: at, RSSI: r.RSSI, PDR: r.PDR}
}

// HasRSSI reports whether any frame's RSSI was measured.
func (s *Survey) HasRSSI() bool {
	return slices.ContainsFunc(s.Rows, func(r Row) bool { return r.PDR != 0 && !math.IsNaN(r.RSSI) })
}
