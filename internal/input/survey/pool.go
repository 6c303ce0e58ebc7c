package survey

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"time"
)

// Reading is how a link did on one channel. Either value may be NaN, but not both.
type Reading struct{ PDR, RSSI float64 }

// Link is all that a survey says of one directed link.
type Link struct {
	Src, Dst int32
	// Readings has one for each channel with a row.
	Readings []Reading
}

// Links pools each link's rows over time. They come in order of their ends' numbers.
func (s *Survey) Links() (links []Link) {
	channels := s.newChannels()
	for rows := range byLink(s.Rows) {
		clear(channels.readings)
		channels.update(rows)
		links = append(links, Link{rows[0].Src, rows[0].Dst, channels.known(nil)})
	}
	return links
}

// ChannelsUsed counts the channels on which each node is known to have sent.
func (s *Survey) ChannelsUsed() []int {
	used, counts := map[[2]int32]bool{}, make([]int, len(s.IDs))
	for _, row := range s.Rows {
		used[[2]int32{row.Src, row.Channel}] = true
	}
	for use := range used {
		counts[use[0]]++
	}
	for node := range counts {
		if used[[2]int32{int32(node), AllChannels}] {
			counts[node] = max(1, len(s.Channels))
		}
	}
	return counts
}

// Pooled is the mean of a link's readings, on so many channels or more. Those with no reading count as unheard.
// The RSSI is that of the channels that were heard, where there are any.
func Pooled(readings []Reading, channels int) Reading {
	var pdr pdrMean
	var heard, all Mean
	for _, r := range readings {
		pdr.Add(r.PDR, 1)
		all.Add(r.RSSI, 1)
		if r.PDR != 0 {
			heard.Add(r.RSSI, 1)
		}
	}
	if len(readings) == 0 || pdr.weight > 0 {
		pdr.Add(0, float64(max(0, channels-len(readings))))
	}
	if heard.weight == 0 {
		heard = all
	}
	return Reading{pdr.Value(), heard.Value()}
}

// Mean accumulates a weighted mean.
type Mean struct{ sum, weight float64 }

// Add ignores NaN.
func (m *Mean) Add(value, weight float64) {
	if !math.IsNaN(value) {
		m.sum += float64(value * weight) // the conversion keeps a processor from fusing the two
		m.weight += weight
	}
}

// Value is NaN if nothing but NaN was added.
func (m Mean) Value() float64 { return m.sum / m.weight }

// pdrMean is a mean of PDRs, in which NaN stands for a link that was heard with no count of frames.
type pdrMean struct {
	Mean
	uncounted float64
}

func (m *pdrMean) Add(pdr, weight float64) {
	m.Mean.Add(pdr, weight)
	if math.IsNaN(pdr) {
		m.uncounted += weight
	}
}

// Value counts the uncounted frames as received where all the others were lost, or one loss would kill the link.
func (m pdrMean) Value() float64 {
	if m.sum == 0 && m.weight > 0 {
		return m.uncounted / (m.uncounted + m.weight)
	}
	return m.Mean.Value()
}

// byLink yields the rows of each link, in order of time.
func byLink(rows []Row) iter.Seq[[]Row] {
	rows = slices.Clone(rows)
	slices.SortStableFunc(rows, func(a, b Row) int {
		return cmp.Or(cmp.Compare(a.Src, b.Src), cmp.Compare(a.Dst, b.Dst), cmp.Compare(a.At, b.At))
	})
	return runs(rows, func(a, b *Row) bool { return a.Src == b.Src && a.Dst == b.Dst })
}

func runs(rows []Row, belongs func(first, other *Row) bool) iter.Seq[[]Row] {
	return func(yield func([]Row) bool) {
		for start, end := 0, 0; start < len(rows); start = end {
			for end < len(rows) && belongs(&rows[start], &rows[end]) {
				end++
			}
			if !yield(rows[start:end]) {
				return
			}
		}
	}
}

// channels holds one link's reading on each channel, or nil.
type channels struct {
	numbers  []int32
	readings []*Reading
}

func (s *Survey) newChannels() channels {
	numbers := s.Channels
	if len(numbers) == 0 {
		numbers = []int32{AllChannels}
	}
	return channels{numbers, make([]*Reading, len(numbers))}
}

// update replaces the reading of each channel that some rows cover, by their mean over the frames.
func (c channels) update(rows []Row) {
	for i, channel := range c.numbers {
		var pdr pdrMean
		var rssi Mean
		for _, row := range rows {
			if row.Channel != channel && row.Channel != AllChannels {
				continue
			}
			pdr.Add(row.PDR, row.Sent)
			// The RSSI of frames that all failed counts only where there is no other.
			received := max(row.PDR, 1e-9)
			if math.IsNaN(received) {
				received = 1
			}
			rssi.Add(row.RSSI, received*row.Sent)
		}
		if pdr.weight+rssi.weight > 0 {
			c.readings[i] = &Reading{rounded(pdr.Value()), rounded(rssi.Value())}
		}
	}
}

// rounded drops the rounding errors of weighting, so that equal readings stay equal.
func rounded(value float64) float64 { return math.Round(value*1e9) / 1e9 }

func (c channels) known(readings []Reading) []Reading {
	for _, reading := range c.readings {
		if reading != nil {
			readings = append(readings, *reading)
		}
	}
	return readings
}

// WithGapsUnheard adds a row with a PDR of 0 wherever a sender has a round, which is its rows of one time
// and channel, and a receiver that hears it in another round is not in that one.
func (s *Survey) WithGapsUnheard() (*Survey, error) {
	type sending struct{ src, channel int32 }
	type round struct {
		sending
		at time.Duration
	}
	if s.Format == PacketLog {
		return s.withEdgeLosses(), nil
	}
	if s.timeErr != nil {
		return nil, s.timeErr
	}
	audiences, heard := map[sending][]int32{}, map[round][]int32{}
	var firsts []Row
	for _, row := range s.Rows {
		r := round{sending{row.Src, row.Channel}, row.At}
		if heard[r] == nil {
			firsts = append(firsts, row)
		}
		heard[r] = append(heard[r], row.Dst)
		if at, found := slices.BinarySearch(audiences[r.sending], row.Dst); !found {
			audiences[r.sending] = slices.Insert(audiences[r.sending], at, row.Dst)
		}
	}
	filled := *s
	filled.Rows = slices.Clone(s.Rows)
	for _, row := range firsts {
		r := round{sending{row.Src, row.Channel}, row.At}
		slices.Sort(heard[r])
		for _, dst := range audiences[r.sending] {
			if _, found := slices.BinarySearch(heard[r], dst); !found {
				row.Dst, row.StdDev = dst, 0
				row.Span, row.Rise = math.NaN(), float32(math.NaN())
				filled.Rows = append(filled.Rows, lostRow(row, row.Sent, row.At))
			}
		}
		if len(filled.Rows) > MaxRows {
			return nil, errTooManyGaps
		}
	}
	return &filled, nil
}
