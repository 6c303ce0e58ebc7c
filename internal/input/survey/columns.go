package survey

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/table"
)

// The usual names of columns, best first, in lower case and without punctuation.
var (
	srcNames = endNames("src", "source", "from", "sender", "transmitter", "tx", "nodea", "node1", "a", "origin")
	dstNames = endNames("dst", "dest", "destination", "to", "receiver", "rx", "nodeb", "node2", "b",
		"target", "neighbour", "neighbor")

	channelNames = strings.Fields("channel chan ch channelid channelnumber frequency freq frequencymhz freqmhz")
	timeStems    = strings.Fields("datetime timestamp time t elapsed elapsedtime uptime unixtime epoch simtime " +
		"rxtime ts")
	timeNames = slices.Concat(strings.Fields("datetime timestamp time times timesec seconds t"),
		timeNamesWithUnits(), dateNames)
	dateNames     = []string{"date"}
	sequenceNames = slices.Concat(
		withForms([]string{"seq", "sequence", "macseq", "packetseq", "pktseq"}, "*", "*no", "*nr", "*num", "*number",
			"*id", "*n"),
		withForms([]string{"packet", "pkt", "frame", "msg", "message"}, "*no", "*nr", "*num", "*number", "*id",
			"*counter", "*index"),
		strings.Fields("dsn fcnt pkctr counter"))
	sentNames     = countNames("sent", "tx", "transmitted", "attempts", "total", "expected")
	receivedNames = countNames("received", "rx", "recv", "rcvd", "rcv", "heard", "delivered", "ok",
		"successes", "acked")
	lostNames = countNames("lost", "dropped", "failed", "missed")
	pdrNames  = ratioNames("pdr", "prr", "psr", "success", "delivery", "reception", "packetdelivery",
		"packetreception", "packetsuccess", "linksuccess", "ratio", "reliability", "quality", "linkquality")
	lossNames   = ratioNames("per", "plr", "packetloss", "packeterror", "frameloss", "loss")
	rssiNames   = rssiForms("rssi", "rss", "signal", "signalstrength", "rxpower", "receivedpower", "strength", "dbm")
	spanNames   = []string{"surveyedspan"}
	riseNames   = []string{"surveyedrise"}
	stdDevNames = []string{"predictedspread"}
	// powerNames are those of a column that states the senders' power.
	powerNames = strings.Fields("txpower txpowerdbm txpowermw txdbm transmitpower transmitpowerdbm")
)

func timeNamesWithUnits() []string {
	names := strings.Fields("timeofday ms millis milliseconds us micros microseconds sec secs minutes hours")
	for _, unit := range slices.Sorted(maps.Keys(timeUnits)) {
		names = append(names, withForms(timeStems, "*"+unit, "*in"+unit)...)
	}
	// These would be other words.
	names = slices.DeleteFunc(names, func(name string) bool { return name == "td" || name == "th" })
	return append(names, timeStems...)
}

func withForms(stems []string, forms ...string) (names []string) {
	for _, stem := range stems {
		for _, form := range forms {
			names = append(names, strings.Replace(form, "*", stem, 1))
		}
	}
	return names
}

func endNames(stems ...string) []string {
	return withForms(stems, "*", "*id", "*node", "*nodeid", "*name", "*mac", "*addr", "*address", "node*", "id*")
}

func countNames(stems ...string) []string {
	return withForms(stems, "*", "*count", "n*", "num*", "packets*", "pkts*", "frames*", "*packets", "*pkts", "*frames")
}

func ratioNames(stems ...string) []string {
	return withForms(stems, "*", "*ratio", "*rate", "mean*", "avg*", "*mean", "*avg",
		"*pct", "*percent", "*percentage", "*ratepct", "*ratepercent", "*ratiopct", "*ratiopercent")
}

func rssiForms(stems ...string) []string {
	forms := withForms(stems, "mean*", "avg*", "average*", "*mean", "*avg", "*average", "*", "median*", "*median")
	return withForms(forms, "*", "*dbm")
}

// columnSet holds the index of each column, or -1.
type columnSet struct {
	src, dst, channel, time, date, sequence, sent, received, lost, pdr, loss, rssi, span, rise, stdDev, power int
}

func (s *columnSet) ignoreCounts() { s.received, s.lost = -1, -1 }

// findColumns puts the user's choice over the usual names. No column serves twice, so tx may be an id or a count.
func findColumns(header []string, named Columns, indexOf func(name string) int) (set columnSet, err error) {
	wanted := []struct {
		index *int
		given string
		usual []string
	}{
		{&set.src, named.Src, srcNames}, {&set.dst, named.Dst, dstNames},
		{&set.channel, named.Channel, channelNames}, {&set.time, named.Time, timeNames},
		{&set.date, "", dateNames}, {&set.sequence, named.Sequence, sequenceNames},
		{&set.span, "", spanNames}, {&set.rise, "", riseNames}, {&set.stdDev, "", stdDevNames},
		{&set.power, "", powerNames},
		{&set.sent, named.Sent, sentNames}, {&set.received, named.Received, receivedNames}, {&set.lost, "", lostNames},
		{&set.pdr, named.Success, pdrNames}, {&set.loss, "", lossNames}, {&set.rssi, named.RSSI, rssiNames},
	}
	free := slices.Clone(header)
	for _, w := range wanted {
		*w.index = -1
		if w.given == "" || w.given == None {
			continue
		}
		*w.index = indexOf(w.given)
		if *w.index < 0 {
			return set, fmt.Errorf("no column is %q", format.Shorten(w.given))
		}
		free[*w.index] = ""
	}
	for _, w := range wanted {
		if w.given == "" {
			isCount := w.index == &set.sent || w.index == &set.received || w.index == &set.lost
			*w.index = findAmong(free, w.usual, func(heading string) bool { return !isCount || !isPercent(heading) })
		}
		if *w.index >= 0 {
			free[*w.index] = ""
		}
	}
	// What would be a count is a ratio if its heading says per cent.
	if set.received >= 0 && isPercent(header[set.received]) {
		set.pdr = set.received
		set.ignoreCounts()
	}
	if set.pdr < 0 && named.Success == "" && named.Received != None {
		set.pdr = findAmong(free, withForms(receivedNames, percentForms...), isPercent)
	}
	if set.loss < 0 {
		set.loss = findAmong(free, withForms(lostNames, percentForms...), isPercent)
	}
	if set.loss >= 0 && strings.Contains(strings.ToLower(header[set.loss]), "db") {
		set.loss = -1 // a path loss
	}
	if named.Success != "" {
		set.ignoreCounts()
		set.loss = -1
	}
	return set, nil
}

var percentForms = []string{"*", "*pct", "*percent", "*percentage", "pct*", "percent*"}

// findAmong looks only at the headings that fit.
func findAmong(header, names []string, fits func(heading string) bool) int {
	header = slices.Clone(header)
	for i, heading := range header {
		if !fits(heading) {
			header[i] = ""
		}
	}
	return table.FindColumn(header, names)
}

func (o Options) table() table.Options {
	options := table.Options{
		Section: o.Section, Encoding: o.Encoding, Filter: o.Filter, Exclude: o.Exclude,
		IsHeader: func(cells []string) bool {
			// Nodes may well be called a and b, so a row with a value, or with ids alone, is data.
			isValue := func(cell string) bool {
				_, isFlag := countOrFlag(cell)
				return isNumber(withoutUnit(cell)) || strings.HasPrefix(cell, "0x") ||
					isFlag && !strings.EqualFold(cell, "no")
			}
			if slices.ContainsFunc(cells, isValue) || len(slices.DeleteFunc(slices.Clone(cells), table.IsMissing)) < 3 {
				return false
			}
			ends := Columns{Src: o.Columns.Src, Dst: o.Columns.Dst}
			set, _ := findColumns(cells, ends, (&table.Table{Header: cells}).Column)
			return set.src >= 0 && set.dst >= 0 && set.src != set.dst && !o.numbersEnds()
		},
	}
	if o.numbersEnds() {
		options.LeastColumns = 3
	}
	return options
}

// numbersEnds reports whether the ends are chosen by number, which fits any row, and so finds no header.
func (o Options) numbersEnds() bool { return isNumber(o.Columns.Src) && isNumber(o.Columns.Dst) }

func isNumber(cell string) bool {
	_, ok := table.Decimal(cell)
	return ok
}

func withoutUnit(cell string) string { return strings.TrimRight(cell, "% dBm") }

// isPercent reports whether a heading says so.
func isPercent(heading string) bool {
	heading = strings.ToLower(heading)
	hasMark := func(mark string) bool { return strings.Contains(heading, mark) }
	return slices.ContainsFunc([]string{"%", "pct", "percent", "per cent"}, hasMark)
}

func hasWord(heading string, words ...string) bool {
	return slices.ContainsFunc(format.Words(heading), func(word string) bool { return slices.Contains(words, word) })
}

// cutBracket splits "time (ms)" into "time " and "(ms)".
func cutBracket(heading string) (name, bracket string) {
	if at := strings.IndexAny(heading, "(["); at >= 0 {
		return heading[:at], heading[at:]
	}
	return heading, ""
}
