package survey

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func timed(name, heading, first, second, want, warning string) reading {
	text := fmt.Sprintf("%s;src;dst;pdr\n%s;a;b;1\n%s;a;b;0", heading, first, second)
	return reading{name: name, text: text, want: "a>b 1 NaN; a>b@" + want + " 0 NaN", warning: warning}
}

var times = []reading{
	timed("ms", "time (ms)", "0", "600000", "10m0s", ""),
	timed("a suffix", "timestamp_us", "0", "600000000", "10m0s", ""),
	timed("one word", "timeMs", "0", "600000", "10m0s", ""),
	timed("minutes", "Time [min]", "5", "15", "10m0s", ""),
	timed("words", "Elapsed time in hours", "0", "1,5", "1h30m0s", ""),
	timed("days that are no dates", "datetime (d)", "45000", "45001", "24h0m0s", ""),
	timed("a unit alone", "minutes", "0", "10", "10m0s", ""),
	timed("units in cells", "time", "0 s", "10min", "10m0s", ""),
	timed("Unix nanoseconds", "timestamp", "1700000000000000000", "1700000600000000000", "10m0s", ""),
	timed("Unix milliseconds", "time (UTC)", "1700000000000", "1700000600000", "10m0s", ""),
	timed("an unknown unit", "time (ticks)", "0", "600", "10m0s", `"ticks" in the header`),
	timed("m", "time_m", "0", "600", "10m0s", `"m" in the header`),
	timed("a zone", "time (CET)", "2024-03-31 14:00", "2024-03-31 14:10", "10m0s", ""),
	timed("times of day", "time", "14:00", "15:00:00.5", "1h0m0.5s", ""),
	timed("noon", "Time of day", "11:30 AM", "12:30 PM", "1h0m0s", ""),
	timed("minutes and seconds", "time (mm:ss)", "00:00", "10:30", "10m30s", ""),
	timed("elapsed", "time", "0:00:00", "26:30:00", "26h30m0s", ""),
	timed("midnight", "time", "23:50", "00:10", "20m0s", "passing midnight"),
	{name: "times of day out of order", text: "time,src,dst,pdr\n15:00,a,b,0\n14:00,a,b,1",
		want: "a>b@1h0m0s 0 NaN; a>b 1 NaN"},
	timed("dates beside times", "date;time", "2024-03-31;14:00", "2024-04-01;15:00", "25h0m0s", ""),
	timed("one unclear date", "date;time", "01/02/2024;14:00", "01/02/2024;15:00", "1h0m0s", ""),
	timed("grouped twice", "time (ms)", "0", "1.200.000", "20m0s", ""),
	timed("grouped beside decimals", "time (ms)", "0.0", "600,000", "10m0s", ""),
	timed("perhaps grouped", "time (ms)", "0", "600,000", "600ms", "if it groups thousands"),
	timed("perhaps grouped by points", "time", "36.000", "36.060", "60ms", "if it groups thousands"),
	timed("decimals", "time", "0,000", "1,500", "1.5s", ""),
}

func TestTimes(t *testing.T) { checkReadings(t, times) }

const threeLinks = "a>b 0.9 NaN; b>a 0.25 NaN; c>b 0 NaN"

var matrices = []reading{
	{name: "ratios", text: ",a,b,c\na,,0.9,\nb,0.25,1,-\nc,,0,", want: threeLinks},
	{name: "a title", text: "PDR in %\n\nfrom/to;a;b;c;\na;x;90;\nb;25;x;\nc;;0;x", want: threeLinks},
	{name: "no corner", text: "a b c\na NA 0.9 NA\nb 0.25 NA NA\nc NA 0 NA", want: threeLinks},
	{name: "losses", text: "PER,a,b,c\na,,0.1,\nb,0.75,,\nc,,1,", want: threeLinks},
	{name: "receivers down the side", text: "rx\\tx,1,2\n1,,0.25\n2,0.9,", want: "2>1 0.25 NaN; 1>2 0.9 NaN"},
	{name: "rows in another order", text: ",1,2\n2,0.25,\n1,,0.9", want: "2>1 0.25 NaN; 1>2 0.9 NaN"},
	{name: "other spellings", text: ",GW,01\ngw,1,0.9\n1,0.25,1", want: "GW>01 0.9 NaN; 01>GW 0.25 NaN"},
	{name: "per cent unsaid", text: ",a,b,c\na,,90,\nb,25,,\nc,,0,", want: threeLinks, warning: "in its corner cell"},
	{name: "means", text: ",a,b,c,Mean\na,,0.9,,0.9\nb,0.25,,,0.25\nc,,0,,0\nMean,0.25,0.45,,0.4", want: threeLinks,
		warning: `"Mean" is not read`},
	{name: "remarks", text: ",a,b,c,Remarks\na,,0.9,,checked\nb,0.25,,,\nc,,0,,", want: threeLinks,
		warning: `"Remarks" is not read`},
	{name: "a node called max", text: ",ann,max\nann,,0.9\nmax,0.25,", want: "ann>max 0.9 NaN; max>ann 0.25 NaN"},
	{name: "strengths", text: "src,1,2\n1,0,-70\n2,-71 dBm,0", want: "1>2 NaN -70; 2>1 NaN -71"},
}

func TestMatrices(t *testing.T) { checkReadings(t, matrices) }

func TestK7RowsWithNoEndAreSkipped(t *testing.T) {
	checkReadings(t, []reading{{
		text: k7 + "2018-01-11T17:00:00Z,,,11,-74,0.7,100\n2018-01-11T17:00:00Z,0,None,11,-74,0.7,100",
		want: describe(parse(t, k7)), warning: "skipped 2 rows with no src or dst",
	}})
}

func TestUnreadColumnsAreNamed(t *testing.T) {
	const one = "a>b 1 -60"
	checkReadings(t, []reading{
		{name: "the way back", text: "src,dst,pdr,rssi,pdr_ba\na,b,1,-60,1", want: one,
			warning: `"pdr_ba" is not read; give each direction`},
		{name: "a second RSSI", text: "src,dst,pdr,rssi,RSSI 2\na,b,1,-60,-70", want: one,
			warning: `"RSSI 2" is not read`},
		{name: "settled", text: "src,dst,pdr,rssi,RSSI 2\na,b,1,-60,-70", want: one, columns: Columns{RSSI: "rssi"}},
		{name: "a gain", text: "src,dst,pdr,rssi,LNA gain\na,b,1,-60,9", want: one, warning: `"LNA gain" is not read`},
		{name: "a channel", text: "src,dst,pdr,rssi,RF channel\na,b,1,-60,11", want: one,
			warning: "to read as channel"},
		{name: "details", text: "src,dst,pdr,rssi,rssi_min,rssi_std,lqi,etx,day\na,b,1,-60,-70,2,99,1,1", want: one},
		{name: "a time", text: "asn,src,dst,pdr,rssi\n1,a,b,1,-60\n9,a,b,1,-60", want: one + "; " + one,
			warning: "to read as time"},
		{name: "a unit of time", text: "Zeit (ms),src,dst,pdr,rssi\n1,a,b,1,-60\n9,a,b,1,-60", want: one + "; " + one,
			warning: "to read as time"},
		{name: "a latency", text: "Latency (ms),src,dst,pdr,rssi\n1,a,b,1,-60\n9,a,b,1,-60", want: one + "; " + one},
		{name: "a raw value", text: "src,dst,pdr,RSSI (raw)\na,b,1,-60", want: one, warning: "as its header suggests"},
	})
}

func TestAPowerInMilliwatts(t *testing.T) {
	if got := *parse(t, "src,dst,pdr,TX power (mW)\na,b,1,100").TxPower; got != 20 {
		t.Errorf("got %g dBm", got)
	}
}

func TestRawStrengths(t *testing.T) {
	fading := func(offset int) string {
		return "src,dst,pdr,rssi\n" + logged(12, func(i int) string {
			return fmt.Sprintf("a,n%d,%g,%d", i, min(1, float64(i+1)/8), -95+2*i-offset)
		})
	}
	clean := parse(t, fading(0))
	strengths := "src,dst,rssi\n" + logged(20, func(i int) string { return fmt.Sprintf("a,n%d,%d", i, -50+i) })
	for text, want := range map[string]string{
		fading(-45): "links fade out at about -46", strengths: "nothing is heard below -50",
	} {
		if got := parse(t, text).Warnings; !strings.Contains(fmt.Sprint(got), want) || len(clean.Warnings) > 0 {
			t.Errorf("got %q, and %q of dBm", got, clean.Warnings)
		}
	}
	if _, err := Parse([]byte(fading(-100)), plain); err == nil ||
		!strings.Contains(err.Error(), "radio.links.rssi_offset") {
		t.Error(err)
	}
	// The last two make a raw 0 and a raw 127 true readings.
	for _, offset := range []int{-45, -256, -85, -212} {
		options := plain
		options.RSSIOffset = new(float64(offset))
		s, err := Parse([]byte(fading(offset)), options)
		if err != nil || describe(s) != describe(clean) || len(s.Warnings) > 0 {
			t.Errorf("with an offset of %d: got %v, %v", offset, s, err)
		}
	}
}

func TestHexadecimalIDs(t *testing.T) {
	for _, c := range []struct{ ids, nodes, want string }{
		{"0009 000a 0010 gw", "9 10 16 GW", "9 10 16 GW"},
		{"9 a b 10 11", "9 10 11 16 17", "9 10 11 16 17"},
		{"0x0009 0x0010", "9 10 16", "9 16"},
		{"00:0a 00:10", "10 16", "10 16"},
		{"9 10 16", "0009 000A 0010", "0009 000A 0010"},
		{"0x0a 0x10", "000a 0010", "000a 0010"},
		{"000a 0010", "10", "10 ?"},
		{"0009 0010", "9 10 16", "9 10"},
		{"10 11 e1", "10 11 16 17 225", "10 11 ?"},
		{"a b c", "10 11 12", "? ? ?"},
	} {
		nodes := strings.Fields(c.nodes)
		nodeOf, _ := (&Survey{IDs: strings.Fields(c.ids)}).Match(nodes)
		var got []string
		for _, node := range nodeOf {
			got = append(got, slices.Concat([]string{"?"}, nodes)[node+1])
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s among %s: got %s, want %s", c.ids, c.nodes, got, c.want)
		}
	}
}
