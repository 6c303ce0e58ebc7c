package survey

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"thetanet/internal/geometry/plane"
	"thetanet/internal/input/table"
	"thetanet/internal/radio"
	"thetanet/internal/testkit/external"
)

var plain = Options{Section: "radio.links", ColumnsKey: "radio.links.columns"}

func parse(t *testing.T, text string) *Survey {
	t.Helper()
	s, err := Parse([]byte(text), plain)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// describe writes each row as "src>dst/channel@time success rssi".
func describe(s *Survey) string {
	var rows []string
	for _, r := range s.Rows {
		row := s.IDs[r.Src] + ">" + s.IDs[r.Dst]
		if r.Channel != AllChannels {
			row += fmt.Sprint("/", r.Channel)
		}
		if r.At != 0 {
			row += "@" + r.At.String()
		}
		rows = append(rows, fmt.Sprintf("%s %.4g %g", row, r.PDR, r.RSSI))
	}
	return strings.Join(rows, "; ")
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return packed.String()
}

const k7 = `{"start_date": "2018-01-11T16:00:00.0", "stop_date": "null", "txpower": -3, "interframe_duration": "null"}
datetime,src,dst,channel,mean_rssi,pdr,tx_count
2018-01-11T16:00:05.0,0,1,11.0,-70.5,1.0,100
2018-01-11 16:01:00,1.0,0,,,0,100
2018-01-11T17:00:00Z,0,1,11,-80,0.25,100
`

const twoRows = "a>b 0.9 -71.5; b>a 0.25 -88"

// reading is a file, its rows as describe writes them, and a part of its warnings if it should have any.
type reading struct {
	name, text, want, warning string
	columns                   Columns
}

var readable = []reading{
	{name: "counts", text: "src,dst,sent,received,mean_rssi\na,b,20,18,-71.5\nb,a,20,5,-88", want: twoRows},
	{name: "gzip", text: gzipped("src,dst,pdr,rssi\na,b,0.9,-71.5\nb,a,0.25,-88"), want: twoRows},
	{name: "German", text: "Messung vom Montag\n\nSender;Receiver;PRR;RSSI [dBm]\r\na;b;0,9;-71,5\r\nb;a;0,25;−88\r\n", want: twoRows},
	{name: "spaces", text: "# from to pdr rssi\na  b 0.9 -71.5\nb a 0.25 -88", want: twoRows},
	{name: "units in cells", text: "From,To,Success,Signal\na,b,90%,-71.5 dBm\nb,a,25 %,-88dBm", want: twoRows},
	{name: "per cent in the header", text: "tx,rx,PDR (%),avg_rssi\na,b,90,-71.5\nb,a,25,-88", want: twoRows},
	{name: "per cent unsaid", text: "tx,rx,pdr,rssi\na,b,90,-71.5\nb,a,25,-88", want: twoRows, warning: "read as per cent"},
	{name: "tx and rx as counts", text: "src,dst,tx,rx,rssi\na,b,20,18,-71.5\nb,a,20,5,-88", want: twoRows},
	{name: "losses", text: "src,dst,per,rssi\na,b,0.1,-71.5\nb,a,0.75,-88", want: twoRows},
	{name: "lost frames", text: "src,dst,sent,lost,rssi\na,b,20,2,-71.5\nb,a,20,15,-88", want: twoRows},
	{name: "grouped counts", text: "src;dst;sent;received;rssi\na;b;1.200;1.080;-71,5\nb;a;\"2,000\";500;-88", want: twoRows},
	{name: "named", text: "von,nach,anteil,pegel\na,b,0.9,-71.5\nb,a,0.25,-88", want: twoRows,
		columns: Columns{Src: "von", Dst: "nach", Success: "anteil", RSSI: "pegel"}},
	{name: "numbered", text: "a,b,0.9,-71.5\nb,a,0.25,-88", want: twoRows, columns: Columns{Src: "1", Dst: "2", Success: "3", RSSI: "4"}},
	{name: "joined files", text: "src,dst,pdr,rssi\na,b,0.9,-71.5\nsrc,dst,pdr,rssi\nb,a,0.25,-88", want: twoRows},
	{name: "totals", text: "src,dst,pdr,rssi\na,b,0.9,-71.5\nb,a,0.25,-88\nAverage,,0.575,-79", want: twoRows, warning: "1 row of totals"},
	{name: "no RSSI", text: "src,dst,pdr\na,b,1", want: "a>b 1 NaN"},
	{name: "RSSI alone", text: "src,dst,rssi\na,b,-60\nb,a,", want: "a>b NaN -60; b>a 0 NaN", warning: "derived from the RSSI"},
	{name: "stand-ins", text: "src,dst,pdr,rssi\na,b,0,0\nb,a,0,NaN\na,c,1,-50", want: "a>b 0 NaN; b>a 0 NaN; a>c 1 -50"},
	{name: "received in per cent", text: "src,dst,sent,Received (%),rssi\na,b,1000,90,-71.5\nb,a,1000,25,-88", want: twoRows},
	{name: "lost in per cent", text: "src,dst,sent,Lost %,rssi\na,b,1000,10,-71.5\nb,a,1000,75,-88", want: twoRows},
	{name: "per cent in letters", text: "src,dst,delivered_pct,rssi\na,b,90,-71.5\nb,a,25,-88", want: twoRows},
	{name: "per cent beside counts", text: "src,dst,sent,rx %,rx,rssi\na,b,20,90,18,-71.5\nb,a,20,25,5,-88", want: twoRows},
	{name: "per cent named as received", text: "src,dst,sent,gut %,rssi\na,b,1000,90,-71.5\nb,a,1000,25,-88", want: twoRows,
		columns: Columns{Received: "gut %"}},
	{name: "counts that may be per cent", text: "src,dst,sent,received\na,b,1000,98", want: "a>b 0.098 NaN", warning: "if it is a PDR"},
	{name: "counts as success", text: "src,dst,sent,success\na,b,50,50\nb,a,50,5", want: "a>b 1 NaN; b>a 0.1 NaN", warning: "read as counts"},
	{name: "glitches", text: "src,dst,pdr,rssi\na,b,1,0\nb,a,1,-128\nb,c,1,127\na,c,1,-50",
		want: "a>b 1 NaN; b>a 1 NaN; b>c 1 NaN; a>c 1 -50", warning: "RSSI is unknown in 3 rows"},
	{name: "placeholders for unheard", text: "src,dst,rssi\na,b,0\nb,a,-128\nb,c,0\nc,b,0\na,c,-50",
		want: "a>b 0 NaN; b>a 0 NaN; b>c 0 NaN; c>b 0 NaN; a>c NaN -50", warning: "arrived in 4 rows"},
	{name: "true extremes", text: "src,dst,pdr,rssi\na,b,1,0\nb,a,1,-2\nb,c,1,-118\nc,b,1,-128", want: "a>b 1 0; b>a 1 -2; b>c 1 -118; c>b 1 -128"},
	{name: "a register for a power", text: "src,dst,pdr,txpower\na,b,1,255", want: "a>b 1 NaN", warning: "not in dBm, and is ignored"},
	{name: "frequencies", text: "src,dst,frequency,pdr\na,b,2480,1", want: "a>b/26 1 NaN"},
	{name: "duplicates", text: "src,dst,sent,received\na,b,10,12", want: "a>b 1 NaN", warning: "more frames received than sent"},
	{name: "loop", text: "src,dst,pdr\na,a,1\na,b,1", want: "a>b 1 NaN", warning: "to itself"},
	{name: "divided twice", text: "src,dst,pdr\na,b,0.01", want: "a>b 0.01 NaN", warning: "no link exceeds 1%"},
	{name: "seconds", text: "time,src,dst,pdr\n10,a,b,1\n12.5,a,b,0", want: "a>b 1 NaN; a>b@2.5s 0 NaN"},
	{name: "days", text: "date,src,dst,pdr\n45000.5,a,b,1\n45000.75,a,b,0", want: "a>b 1 NaN; a>b@6h0m0s 0 NaN"},
	{name: "sums of ids", text: "time,src,dst,pdr\n0,1,2,1\nTotal,1,2,1", want: "1>2 1 NaN", warning: "1 row of totals"},
	{name: "a gap", text: "src,dst,pdr,rssi\na,b,,-60", want: "a>b NaN -60", warning: "missing in 1 row"},
	{name: "two spellings", text: "src,dst,pdr\ngw,é,1\nGW,e\u0301,1", want: "gw>é 1 NaN; GW>e\u0301 1 NaN",
		warning: "different nodes: gw and GW, é and"},
	{name: "K7", text: k7, want: "0>1/11@5s 1 -70.5; 1>0@1m0s 0 NaN; 0>1/11@1h0m0s 0.25 -80"},
}

func TestTablesAsPeopleSaveThem(t *testing.T) { checkReadings(t, readable) }

func checkReadings(t *testing.T, readings []reading) {
	for _, c := range readings {
		t.Run(c.name, func(t *testing.T) {
			options := plain
			options.Columns = c.columns
			s, err := Parse([]byte(c.text), options)
			if err != nil {
				t.Fatal(err)
			}
			if got := describe(s); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
			if got := strings.Join(s.Warnings, "\n"); !strings.Contains(got, c.warning) || c.warning == "" && got != "" {
				t.Errorf("warnings %q, want %q", got, c.warning)
			}
		})
	}
}

var refused = map[string]string{
	"":                                  "the file is empty",
	"src,dst,pdr\n":                     "no row under it",
	"x,y,z\n1,2,3":                      "its columns are: x, y, z",
	"src,dst,colour\na,b,red":           "no column measures a link",
	"src,dst,pdr\na,b,1\nb,a,good":      `line 3: "good" in the column "pdr" is not a number`,
	"src,dst,pdr\na,,1":                 "line 2: a link needs the ids",
	"src,dst,pdr\na,b,-1":               "below 0",
	"src,dst,pdr\na,b,255":              "neither a ratio nor per cent",
	"src,dst,pdr\na,b,0,9":              "4 cells where the table has 3",
	"src,dst,received\na,b,7":           "how many were sent",
	"src,dst,sent,received\na,b,,7":     `the column "sent" has no value`,
	",1,2\n1,,200\n2,90,":               "the matrix reaches 200",
	"src,dst,sent,received\na,b,10,100": "100 frames arrived of 10",
	"src,dst,pdr,rssi\na,b,1,71":        "not in dBm",
	"src,dst,pdr,rssi\na,b,1,-999":      "not in dBm",
	"src,dst,channel,pdr\na,b,1.5,1":    "not the number of a channel",
	"src,dst,seq\na,b,1":                "no column measures a link",
	"src,dst,seq\na,b,1\na,b,0c":        `line 3: "0c" is not a sequence number`,
	"ETX,1,2\n1,,1.2\n2,1.1,":           "neither delivery ratios nor RSSI",
	",1,2,3\n1,,1,good\n2,1,,1":         `line 2: under 3: "good" is not a number`,
	"1,0.9,0.2\n0.9,1,0.5\n0.3,0.6,1":   "a matrix needs the nodes' ids",
	gzipped(k7)[:60]:                    "cut off",
}

func TestRefusalsNameTheCause(t *testing.T) {
	for text, want := range refused {
		if _, err := Parse([]byte(text), plain); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestLimits(t *testing.T) {
	for want, row := range map[string]func(i int) string{
		"limit of 100000 nodes": func(i int) string { return fmt.Sprintf("a%d,b%[1]d,1,1\n", i) },
		"limit of 256 channels": func(i int) string { return fmt.Sprintf("a,b,%d,1\n", i) },
	} {
		var text strings.Builder
		text.WriteString("src,dst,channel,pdr\n")
		for i := range MaxNodes/2 + 1 {
			text.WriteString(row(i))
		}
		if _, err := Parse([]byte(text.String()), plain); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAWorkbookStoresPerCentAsRatiosAndDatesByTheirFormat(t *testing.T) {
	book := excelize.NewFile()
	_ = book.SetCellValue("Sheet1", "A1", "Notes")
	_, _ = book.NewSheet("Links")
	for i, row := range [][]any{{"time", "src", "dst", "PDR %"}, {45000.5, "a", "b", 0.9}, {45000.75, "a", "b", 0.25}} {
		_ = book.SetSheetRow("Links", fmt.Sprint("A", i+1), &row)
	}
	const dateAndTime = 22
	style, _ := book.NewStyle(&excelize.Style{NumFmt: dateAndTime})
	_ = book.SetCellStyle("Links", "A2", "A3", style)
	data, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	if got := describe(parse(t, data.String())); got != "a>b 0.9 NaN; a>b@6h0m0s 0.25 NaN" {
		t.Error(got)
	}
}

func TestAFilterChoosesRows(t *testing.T) {
	options := plain
	options.Filter = table.Filter{"day": {"2"}}
	s, err := Parse([]byte("day,src,dst,pdr\n1,a,b,1\n2,a,b,0.5"), options)
	if err != nil || describe(s) != "a>b 0.5 NaN" {
		t.Fatal(s, err)
	}
}

func TestRowsArePooledByTheirFramesAndChannelsEqually(t *testing.T) {
	s := parse(t, "src,dst,channel,sent,received,rssi\na,b,11,10,10,-60\na,b,11,30,10,-70\na,b,12,10,10,-81\na,c,13,10,1,-90")
	if got := Pooled(s.Links()[0].Readings, s.ChannelsUsed()[0]); got != (Reading{0.5, -73}) {
		t.Errorf("got %v", got)
	}
}

func TestIDsMatchLooselyOnlyWhereThatIsClear(t *testing.T) {
	s := parse(t, "src,dst,pdr\n7,00:12:4B:00:01:02:03:04,1\n8,Gate,1\n9,nobody,1")
	nodeOf, unknown := s.Match([]string{"007", "00-12-4b-00-01-02-03-04", "08", "008", "gate", "09", "9"})
	if !slices.Equal(nodeOf, []int{0, 1, -1, 4, 6, -1}) || !slices.Equal(unknown, []string{"8", "nobody"}) {
		t.Errorf("got %v, %v", nodeOf, unknown)
	}
}

const rounds = `time,src,dst,pdr,rssi
0,a,b,1,-60
0,a,c,1,-70
5,b,a,1,-61
60,a,b,0.5,-80
70,c,a,1,-71
`

func history(t *testing.T, s *Survey, skipped time.Duration) string {
	t.Helper()
	s, err := s.FromStart(skipped)
	if err != nil {
		t.Fatal(err)
	}
	var links []string
	for link, samples := range s.Trace(radio.Defaults("", ""), -100, true).Links {
		text := s.IDs[link[0]] + s.IDs[link[1]]
		for _, sample := range samples {
			text += fmt.Sprintf(" %g:%g", sample.At.Seconds(), sample.PDR)
		}
		links = append(links, text)
	}
	slices.Sort(links)
	return strings.Join(links, ", ")
}

func TestATraceOverTime(t *testing.T) {
	s := parse(t, rounds)
	filled, _ := s.WithGapsUnheard()
	for _, c := range []struct{ name, got, want string }{
		{"the first round holds from the start", history(t, s, 0), "ab 0:1 60:0.5, ac 0:1, ba 0:1, ca 70:1"},
		{"a later start", history(t, s, 65*time.Second), "ab 0:0.5, ac 0:1, ba 0:1, ca 5:1"},
		{"gaps as unheard", history(t, filled, 0), "ab 0:1 60:0.5, ac 0:1 60:0, ba 0:1, ca 70:1"},
	} {
		if c.got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, c.got, c.want)
		}
	}
}

func TestADateThatIsTwoDatesMattersOnlyIfLinksRepeat(t *testing.T) {
	const once = "date,src,dst,pdr\n01/02/2024,a,b,1\n"
	if got := history(t, parse(t, once), 0); got != "ab 0:1" {
		t.Error(got)
	}
	_, err := parse(t, once+"02/02/2024,a,b,0").FromStart(0)
	if err == nil || !strings.Contains(err.Error(), `line 2: "01/02/2024" is not a time`) {
		t.Error(err)
	}
}

func TestLayoutFindsAGridFromItsLosses(t *testing.T) {
	place := func(i int) plane.XY { return plane.XY{X: float64(i % 6 * 10), Y: float64(i / 6 * 10)} }
	distance := func(p, q plane.XY) float64 { return math.Hypot(p.X-q.X, p.Y-q.Y) }
	text := "src,dst,pdr,rssi\n"
	for a := range 24 {
		for b := range 24 {
			if d := distance(place(a), place(b)); a != b && d < 25 {
				text += fmt.Sprintf("%d,%d,1,%.2f\n", a, b, -40-30*math.Log10(d))
			}
		}
	}
	s := parse(t, text)
	found, err := Layout(s.Trace(radio.Defaults("", ""), -100, true), len(s.IDs), func(rssi float64) float64 { return math.Pow(10, (-40-rssi)/30) })
	if err != nil {
		t.Fatal(err)
	}
	truth := func(number int) (p plane.XY) {
		var i int
		_, _ = fmt.Sscan(s.IDs[number], &i)
		return place(i)
	}
	for a := range found {
		for b := range a {
			if got, want := distance(found[a], found[b]), distance(truth(a), truth(b)); math.Abs(got/want-1) > 0.05 {
				t.Fatalf("%s and %s are %.1f m apart, want %.1f", s.IDs[a], s.IDs[b], got, want)
			}
		}
	}
}

func TestRealTraces(t *testing.T) {
	for name, want := range map[string]string{
		"grenoble48h.k7.gz":   "K7 50 nodes 108659 rows 16 channels",
		"peach.k7.gz":         "K7 16 nodes 140418 rows 0 channels",
		"bad-grenoble8.k7.gz": "no link exceeds 1%",
	} {
		s, err := Read(external.Data(t, "traces/"+name), plain)
		if err != nil {
			t.Fatal(err)
		}
		got := fmt.Sprintf("%s %d nodes %d rows %d channels %s", s.Format, len(s.IDs), len(s.Rows), len(s.Channels), s.Warnings)
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

// FuzzParse holds any survey that is accepted to values that a channel can take.
func FuzzParse(f *testing.F) {
	for _, c := range slices.Concat(readable, packetLogs, times, matrices) {
		f.Add([]byte(c.text))
	}
	for text := range refused {
		f.Add([]byte(text))
	}
	f.Add([]byte(rounds))
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := Parse(data, plain)
		if err == nil {
			s, err = s.WithGapsUnheard()
		}
		if err == nil {
			s, err = s.FromStart(0)
		}
		if err != nil {
			return
		}
		trace := s.Trace(radio.Defaults("", ""), -100, true)
		for link, samples := range trace.Links {
			for _, sample := range samples {
				if link[0] == link[1] || !(sample.PDR >= 0 && sample.PDR <= 1 && sample.RSSI <= 30) || sample.At < 0 {
					t.Fatalf("%v has %v", link, sample)
				}
			}
		}
		places, _ := Layout(trace, len(s.IDs), func(rssi float64) float64 { return max(1, -rssi) })
		for _, p := range places {
			if !(p.X >= 0 && p.Y >= 0) {
				t.Fatalf("a node is at %v", p)
			}
		}
	})
}
