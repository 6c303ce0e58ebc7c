package survey

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"thetanet/internal/base/random"
)

// logged writes a row for each of so many packets that has any text.
func logged(packets int, row func(i int) string) string {
	var text strings.Builder
	for i := range packets {
		if line := row(i); line != "" {
			text.WriteString(line + "\n")
		}
	}
	return text.String()
}

// threeInFive logs 60% of a link's packets, the first and the last among them.
func threeInFive(link string, packets int, number func(i int) int) string {
	return logged(packets, func(i int) string {
		if i%5 == 1 || i%5 == 3 {
			return ""
		}
		return fmt.Sprintf("%s,%d,-80", link, number(i))
	})
}

func from(first int) func(int) int { return func(i int) int { return first + i } }

func whole(link string, first, packets int) string {
	return logged(packets, func(i int) string { return fmt.Sprintf("%s,%d,-80", link, first+i) })
}

func oneLost(layout, lost string) string {
	return logged(20, func(i int) string {
		if i == 19 {
			return fmt.Sprintf(layout, i, lost)
		}
		return fmt.Sprintf(layout, i, "-60")
	})
}

func reversed(text string) string {
	lines := strings.Split(text, "\n")
	slices.Reverse(lines)
	return strings.Join(lines, "\n")
}

const logHeader = "src,dst,seq,rssi\n"

var packetLogs = []reading{
	{name: "127", text: logHeader + oneLost("a,b,%d,%s", "127"), want: "a>b 0.95 -60", warning: "placeholder"},
	{name: "0", text: logHeader + oneLost("a,b,%d,%s", "0"), want: "a>b 0.95 -60", warning: "placeholder"},
	{name: "-128", text: logHeader + oneLost("a,b,%d,%s", "-128"), want: "a>b 0.95 -60", warning: "placeholder"},
	{name: "nothing", text: logHeader + oneLost("a,b,%d,%s", ""), want: "a>b 0.95 -60"},
	{name: "no numbers", text: "src,dst,note,rssi\n" + oneLost("a,b,%d,%s", ""), want: "a>b 0.95 -60"},
	{name: "times for numbers", text: "src,dst,time,rssi\n" + oneLost("a,b,%d,%s", ""), want: "a>b 0.95 -60"},
	{name: "flags", text: "src,dst,seq,received\na,b,1,TRUE\na,b,2,no\na,b,4,1", want: "a>b 0.5 NaN"},
	{name: "numbers alone", text: "from,to,Seq No\na,b,0x09\na,b,0x0a\na,b,0x0c", want: "a>b 0.75 NaN"},
	{name: "grouped numbers", text: logHeader + "a,b,999,-80\na,b,1.000,-80\na,b,1.002,-80", want: "a>b 0.75 -80"},
	{name: "decimal numbers", text: logHeader + "a,b,1.000,-80\na,b,2.000,-80\na,b,4.000,-80", want: "a>b 0.75 -80"},
	{name: "a row of dashes", text: logHeader + "a,b,1,-80\n,,-,-\na,b,2,-80", want: "a>b 1 -80",
		warning: "no measurement"},
	{name: "a retry that arrived", text: logHeader + "a,b,1,\na,b,1,-80\na,b,2,-80\na,b,2,", want: "a>b 1 -80"},
	{name: "links measured one after another", want: "a>b 1 -80; b>a 1 -70",
		text: "time," + logHeader + "0,a,b,1,-80\n1,a,b,2,-80\n600,b,a,1,-70\n601,b,a,2,-70"},
	{name: "a link that weakens", want: "a>b 1 -60; a>b@1m40s 1 -70", text: "time," + logHeader +
		logged(200, func(i int) string { return fmt.Sprintf("%d,a,b,%[1]d,%d", i, -60-10*(i/100)) })},
	{name: "gaps", text: logHeader + threeInFive("a,b", 100, from(0)), want: "a>b 0.6 -80"},
	{name: "newest first", text: logHeader + reversed(threeInFive("a,b", 100, from(7))), want: "a>b 0.6 -80"},
	{name: "8 bits", text: logHeader + threeInFive("a,b", 1000, func(i int) int { return (200 + i) % 256 }),
		want: "a>b 0.6 -80"},
	{name: "255 lost", text: logHeader + threeInFive("a,b", 20, func(i int) int { return (254 + i) % 256 }),
		want: "a>b 0.6 -80"},
	{name: "16 bits", text: logHeader + threeInFive("a,b", 100, func(i int) int { return (65500 + i) % 65536 }),
		want: "a>b 0.6 -80"},
	{name: "bursts", text: logHeader + threeInFive("a,b", 300, func(i int) int { return 1 + i%100 }),
		want: "a>b 0.6 -80"},
	{name: "an outage over the wrap", text: logHeader + whole("a,b", 0, 256) + whole("a,b", 0, 200) +
		whole("a,b", 44, 44),
		want: "a>b 0.8333 -80"},
	{name: "a reboot", text: logHeader + whole("a,b", 0, 200) + whole("a,b", 0, 60) + whole("a,b", 0, 9),
		want:    "a>b 1 -80",
		warning: "restarts or jumps on 1 link"},
	{name: "a jump", text: logHeader + whole("a,b", 0, 20) + whole("a,b", 40000, 20), want: "a>b 1 -80",
		warning: "jumps"},
	{name: "duplicates and stragglers", text: logHeader + "a,b,1,-80\na,b,1,-80\na,b,3,-80\na,b,2,-80\na,b,5,-80",
		want: "a>b 0.8 -80"},
	{name: "a straggler over the wrap", text: logHeader + "a,b,254,-80\na,b,0,-80\na,b,255,-80\na,b,1,-80",
		want: "a>b 1 -80"},
	{name: "shuffled", text: logHeader + logged(8, func(i int) string { return fmt.Sprintf("a,b,%d,-80", i*7%10) }),
		want: "a>b 0.8 -80", warning: "not in the order of sending"},
	{name: "a weak receiver of a broadcast", text: logHeader + whole("a,b", 0, 100) + whole("a,c", 40, 2),
		want: "a>b 1 -80; a>c 0.02 -80"},
	{name: "a weak way back", text: logHeader + whole("a,b", 0, 100) + whole("b,a", 40, 1),
		want: "a>b 1 -80; b>a 0.01 -80"},
	{name: "a slower sender", text: logHeader + whole("a,b", 0, 100) + whole("b,a", 0, 50),
		want: "a>b 1 -80; b>a 1 -80"},
	{name: "a receiver that stopped", text: logHeader + whole("a,b", 0, 100) + whole("a,c", 0, 50),
		want:    "a>b 1 -80; a>c 1 -80",
		warning: "cover only part"},
	{name: "receivers one after another", text: logHeader + whole("a,b", 0, 50) + threeInFive("a,c", 50, from(50)) +
		whole("a,b", 100, 50),
		want: "a>b 1 -80; a>c 0.6 -80"},
	{name: "receivers in turn", text: logHeader +
		logged(40, func(i int) string { return fmt.Sprintf("a,%c,%d,-80", 'b'+i%2, i) }),
		want: "a>b 1 -80; a>c 1 -80"},
	{name: "hopping", text: "src,dst,channel,seq\na,b,11,0\na,b,12,1\na,b,11,2\na,b,12,7",
		want:    "a>b/11 0.5 NaN; a>b/12 0.5 NaN",
		warning: "over several channels"},
	{name: "row numbers", text: logHeader + "a,b,1,-60\nb,a,2,-60\na,b,3,-60",
		want:    "a>b NaN -60; b>a NaN -60; a>b NaN -60",
		warning: "derived from the RSSI"},
	{name: "numbered rounds", text: "src,dst,seq,pdr\na,b,1,0.5\na,b,5,1", want: "a>b 0.5 NaN; a>b 1 NaN"},
	{name: "a trace of strengths", text: "time,src,dst,rssi\n0,a,b,-60\n600,a,b,", want: "a>b NaN -60; a>b@10m0s 0 NaN",
		warning: "derived from the RSSI"},
	{name: "an outage in time", text: "time," + logHeader + logged(300, func(i int) string {
		if i/100 == 1 {
			return ""
		}
		return fmt.Sprintf("%d,a,b,%[1]d,-80", i)
	}), want: "a>b 1 -80; a>b@1m40s 0 NaN; a>b@3m20s 1 -80"},
}

func TestPacketLogs(t *testing.T) { checkReadings(t, packetLogs) }

func TestGapsAsUnheardCountWhatAReceiverMissedAtTheEnd(t *testing.T) {
	s, err := parse(t, logHeader+whole("a,b", 0, 100)+whole("a,c", 0, 50)).WithGapsUnheard()
	if err != nil {
		t.Fatal(err)
	}
	if got := history(t, s, 0); got != "ab 0:1, ac 0:0.5" || len(s.Warnings) > 0 {
		t.Errorf("got %s, with warnings %q", got, s.Warnings)
	}
}

func TestARandomBroadcastLogGivesEachLinksShare(t *testing.T) {
	const packets = 1000
	for seed := range uint64(20) {
		stream := random.New(seed, "log")
		size, first := []int{256, 65536}[seed%2], int(stream.Uint64()%65536)
		chances := map[string]float64{"b": 0.98, "c": 0.6, "d": 0.3, "e": 0.1}
		text, heard := []string{"time," + logHeader}, map[string]float64{}
		for i := range packets {
			for _, dst := range []string{"b", "c", "d", "e"} {
				if float64(stream.Uint64()%1000) < 1000*chances[dst] {
					text = append(text, fmt.Sprintf("%d,a,%s,%d,-80", i, dst, (first+i)%size))
					heard[dst]++
				}
			}
		}
		s := parse(t, strings.Join(text, "\n"))
		for _, link := range s.Links() {
			got, want := link.Readings[0].PDR, heard[s.IDs[link.Dst]]/packets
			if math.Abs(got-want) > 0.003 || len(s.Warnings) > 0 {
				t.Errorf("seed %d: got %g, want %g; warnings %q", seed, got, want, s.Warnings)
			}
		}
	}
}

func TestOneUnheardRowDoesNotKillALinkThatHasOnlyStrengths(t *testing.T) {
	for _, column := range []string{"time", "channel"} {
		s := parse(t, column+",src,dst,mean_rssi\n100,a,b,-60\n200,a,b,\n300,a,b,-60\n400,a,b,-60")
		if got := Pooled(s.Links()[0].Readings, 0); got != (Reading{0.75, -60}) {
			t.Errorf("by %s: got %v", column, got)
		}
	}
}
