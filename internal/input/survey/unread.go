package survey

import (
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/table"
)

// statisticWords mark a column that only adds detail to another, as rssi_min does.
var statisticWords = strings.Fields("min max minimum maximum std stdev stddev sd dev deviation var variance median " +
	"count samples ci low high p5 p10 p25 p50 p75 p90 p95 noise predicted")

// warnOfUnreadColumns names those that seem to bear on a measurement.
// Naming a column of their kind, or none, silences the warning.
func (r *reader) warnOfUnreadColumns() error {
	named, key := r.options.Columns, r.options.ColumnsKey
	hasPDR := r.hasPDR()
	isCounted := r.received >= 0 || r.lost >= 0
	isBack := func(heading string) bool { return hasWord(heading, "ba", "reverse", "rev", "back", "return") }
	repeats := r.time < 0 && r.hasRepeats()
	mayBeTime := func(heading string) bool {
		_, bracket := cutBracket(heading)
		isSpan := hasWord(heading, "latency", "delay", "rtt", "jitter", "duration", "interval", "period", "airtime")
		return named.Time == "" && repeats && newClock(bracket).unit != 0 && !isSpan
	}
	nameIt := func(kind string) string { return "name the column to read as " + kind + " in " + key + ", or none" }
	kinds := []struct {
		matters func(heading string) bool
		words   string // of which a heading needs one, if there are any
		advice  string
	}{
		{isBack, "rssi rss pdr prr per success received", "give each direction of a link a row of its own"},
		{when(named.RSSI == ""), "rssi rss", nameIt("rssi")},
		{when(named.RSSI == "" && r.rssi < 0), "signal strength pathloss path", nameIt("rssi") + "; it must be in dBm"},
		{when(named.Success == "" && !isCounted), "pdr prr", nameIt("success")},
		{when(named.Success == "" && !hasPDR), "etx success delivery received lost loss status ack acked",
			nameIt("success") + "; it must be a ratio, or 1 and 0"},
		{when(r.Format == PacketLog || !hasPDR), "crc fcs", "exclude the corrupted packets with " +
			r.options.Section + ".exclude"},
		{when(named.Sequence == "" && r.sequence < 0 && !hasPDR), "seq sequence counter", nameIt("sequence")},
		{when(named.Time == "" && repeats), "time timestamp date datetime day hour minute asn slot ticks",
			nameIt("time")},
		{mayBeTime, "", nameIt("time")},
		{when(named.Channel == "" && r.channel < 0), "channel freq frequency", nameIt("channel")},
		{when(r.power < 0), "power txpower", "call it tx_power if it is the senders' power in dBm, or else remove it"},
		{when(r.rssi >= 0 && r.options.RSSIOffset == nil), "gain attenuation attenuator correction offset",
			"apply it to the RSSI, or give one offset for all rows in " + r.options.offsetKey()},
	}
	for column, heading := range r.table.Header {
		if r.isRead(column) || hasWord(heading, statisticWords...) {
			continue
		}
		for _, kind := range kinds {
			if (kind.words == "" || hasWord(heading, strings.Fields(kind.words)...)) && kind.matters(heading) {
				r.warn("the column %q is not read; %s", format.Shorten(heading), kind.advice)
				break
			}
		}
	}
	return nil
}

func when(holds bool) func(string) bool { return func(string) bool { return holds } }

// isRead is also true of a column that chooses rows.
func (r *reader) isRead(column int) bool {
	for _, filter := range []table.Filter{r.options.Filter, r.options.Exclude} {
		for name := range filter {
			if r.table.Column(name) == column {
				return true
			}
		}
	}
	s := r.columnSet
	return slices.Contains([]int{s.src, s.dst, s.channel, s.time, s.date, s.sequence, s.sent, s.received, s.lost,
		s.pdr, s.loss, s.rssi, s.span, s.rise, s.stdDev, s.power}, column)
}
