package run_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"thetanet/internal/base/outcome"
	"thetanet/internal/input/scenario"
	"thetanet/internal/input/survey"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/testkit/external"
	"thetanet/internal/testkit/testrun"
)

// oneTry sends each message once, so that its delivery is that of a lone frame.
const oneTry = `
routing: {algorithm: direct}
radio: {preset: cc2420, acks: false, resends: 0, shadowing: 0}
output: {report: false, journeys: none}
`

// deliveries gives the share delivered for each "source>destination".
func deliveries(t *testing.T, dir string) map[string]float64 {
	sent, shares := map[string]float64{}, map[string]float64{}
	testrun.Check(t, runfolder.ReadTable(dir, runfolder.MessagesFile, func(row *runfolder.Row) {
		pair := row.Text("source") + ">" + row.Text("destination")
		sent[pair]++
		if row.Text("outcome") == outcome.Delivered {
			shares[pair]++
		}
	}))
	for pair := range sent {
		shares[pair] /= sent[pair]
	}
	return shares
}

func wantDeliveries(t *testing.T, dir, want string) {
	t.Helper()
	if got := fmt.Sprint(deliveries(t, dir)); got != "map["+want+"]" {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestNodesAboveOneAnotherStayApart(t *testing.T) {
	const tower = oneTry + `
nodes: {heights: true, list: [{id: low, x: 0, y: 0, z: 0}, {id: mid, x: 0, y: 0, z: 10}, {id: top, x: 0, y: 0, z: 200}, {id: twin, x: 0, y: 0, z: 10}]}
obstacles: {polygons: [[[0, -5], [9, -5], [9, 5], [0, 5]]], corners: none}
traffic: {pairs: [[low, twin], [low, top]], messages: 20}
`
	wantDeliveries(t, testrun.Make(t, tower), "low>mid:1 low>top:0")
}

func TestHeightsHaveTheUnitOfThePlan(t *testing.T) {
	t.Chdir(t.TempDir())
	testrun.Write(t, ".", "nodes.csv", "id,x,y,z\na,0,0,0\nb,100,0,1000\n")
	const pair = oneTry + "nodes: {file: nodes.csv, heights: true}\ncoordinates: metres\ntraffic: {pairs: [[a, b]], messages: 5}"
	wantDeliveries(t, testrun.Make(t, pair, "nodes.units=cm"), "a>b:1")
	wantDeliveries(t, testrun.Make(t, pair, "nodes.units=ft"), "a>b:0")
}

func TestABuildingTakesItsLossForEachMetre(t *testing.T) {
	// 12 m in the open leave 14.6 dB over the noise. The walls take 2 dB, and 10 m lie inside.
	const across = oneTry + `
nodes: {list: [{id: a, x: 0, y: 0}, {id: b, x: 12, y: 0}]}
obstacles: {polygons: [[[1, -5], [11, -5], [11, 5], [1, 5]]]}
topology: {graph: fenced-theta6}
traffic: {pairs: [[a, b]], messages: 20}
`
	for rate, want := range map[string]string{"0.9": "1", "1.8": "0"} {
		dir := testrun.Make(t, across, "radio.wall_loss=1", "radio.building_loss="+rate)
		wantDeliveries(t, dir, "a>b:"+want)
		if links := strings.Count(testrun.Read(t, dir, runfolder.LinksFile), "\n") - 1; fmt.Sprint(links) != want {
			t.Errorf("at %s dB a metre, fenced-theta6 has %d links", rate, links)
		}
	}
}

func TestAStrongGatewayIsHeardButNotLinked(t *testing.T) {
	const far = oneTry + `
nodes: {list: [{id: gateway, x: 0, y: 0}, {id: s, x: 100, y: 0}]}
topology: {graph: fenced-theta6}
traffic: {pairs: [[gateway, s], [s, gateway]], messages: 20, sink: gateway}
`
	for keys, want := range map[string]struct {
		deliveries string
		links      int
	}{
		"{gateway: {tx_power: 15}}":                                {"gateway>s:1 s>gateway:0", 0},
		"{sinks: {antenna_gain: 15}}":                              {"gateway>s:1 s>gateway:1", 1},
		"{sensors: {tx_power: 15}, gateway: {tx_power: 0}}":        {"gateway>s:0 s>gateway:1", 0},
		"{sinks: {tx_power: 15}, gateway: {sensitivity: -110dBm}}": {"gateway>s:1 s>gateway:1", 1},
	} {
		dir := testrun.Make(t, far, "radio.nodes="+keys)
		wantDeliveries(t, dir, want.deliveries)
		if links := strings.Count(testrun.Read(t, dir, runfolder.LinksFile), "\n") - 1; links != want.links {
			t.Errorf("%s: %d links", keys, links)
		}
	}
}

func TestALifetimeRestsOnTheNodesOwnBattery(t *testing.T) {
	dir := testrun.Make(t, oneTry+"nodes: {grid: {columns: 2, rows: 1, spacing: 5}}\nduration: 10s\ntraffic: {messages: 0}",
		"radio.nodes={g1: {battery: 188mAh}}")
	summary, err := runfolder.ReadSummary(dir)
	testrun.Check(t, err)
	if first := summary.Energy.Limiting[0]; first.Node != "g1" || math.Abs(first.Seconds-36000) > 1 {
		t.Errorf("got %+v, want ten hours at 18.8 mA", first)
	}
}

func TestFencedLinksAreThoseMeasuredGoodBothWays(t *testing.T) {
	t.Chdir(t.TempDir())
	testrun.Write(t, ".", "links.csv", "src,dst,pdr,rssi\na,far,1,-80\nfar,a,0.95,-80\na,near,1,-50\nnear,a,0.5,-50\n")
	dir := testrun.Make(t, `
nodes: {list: [{id: a, x: 0, y: 0}, {id: near, x: 0, y: 2}, {id: far, x: 5000, y: 0}]}
obstacles: {walls: [[[100, -9], [100, 9]]]}
topology: {graph: fenced-theta6}
radio: {links: {file: links.csv}}
traffic: {pairs: [[a, far], [a, near]], messages: 20}`)
	wantDeliveries(t, dir, "a>far:1 a>near:0")
}

func TestAReplayHeedsTheStatedPower(t *testing.T) {
	t.Chdir(t.TempDir())
	testrun.Write(t, ".", "links.k7", `{"txpower": 0}`+"\nsrc,dst,pdr,rssi\na,b,1,-85\nb,a,1,-85\n")
	const pair = oneTry + "traffic: {pairs: [[a, b]], messages: 20}"
	wantDeliveries(t, testrun.Make(t, pair, "radio.links.file=links.k7"), "a>b:1")
	wantDeliveries(t, testrun.Make(t, pair, "radio.links.file=links.k7", "radio.tx_power=-25"), "a>b:0")
	wantDeliveries(t, testrun.Make(t, pair, "radio.links={file: links.k7, tx_power: -25}", "radio.tx_power=-25"), "a>b:1")
}

func TestWarningsOfAChannel(t *testing.T) {
	t.Chdir(t.TempDir())
	const both = "src,dst,pdr,rssi\na,b,1,-85\nb,a,1,-85\n"
	for _, c := range []struct{ links, set, want string }{
		{"src,dst,pdr\na,b,1\nb,c,1\nc,a,1", "seed=1", "looks partial"},
		{both, "radio.tx_power=5", "give theirs as radio.links.tx_power"},
		{both, "radio.sensitivity=-60", "give its floor as radio.links.noise"},
		{`{"txpower": -3}` + "\n" + both, "seed=1", "radio.tx_power: -3 replays them"},
		{both, "nodes={heights: true, list: [{id: a, x: 0, y: 0, z: 0}, {id: b, x: 0.1, y: 0, z: 3}]}", "stretch are on the plane"},
	} {
		testrun.Write(t, ".", "links.csv", c.links)
		dir := testrun.Make(t, oneTry+"traffic: {messages: 1}", "radio.links.file=links.csv", c.set)
		if summary := testrun.Read(t, dir, "summary.json"); !strings.Contains(summary, c.want) {
			t.Errorf("no warning says %q: %s", c.want, summary)
		}
	}
}

func grenoble(t *testing.T) (nodes, links string) {
	t.Helper()
	if testing.Short() {
		t.Skip("real surveys are left out of short runs")
	}
	return "nodes={heights: true, file: " + scenario.Quote(external.Data(t, "traces/grenoble.nodes.csv")) + "}",
		"radio.links={channel: 26, file: " + scenario.Quote(external.Data(t, "traces/grenoble.links.csv.gz")) + "}"
}

func TestGrenobleReplaysItsMeasuredSuccess(t *testing.T) {
	const sampled, each = 200, 400
	nodes, links := grenoble(t)
	s, err := survey.Read(external.Data(t, "traces/grenoble.links.csv.gz"), survey.Options{})
	testrun.Check(t, err)
	rows := slices.DeleteFunc(s.Rows, func(r survey.Row) bool { return r.Channel != 26 })
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	// Most links are perfect, and those between say more.
	between := slices.DeleteFunc(slices.Clone(rows[sampled:]), func(r survey.Row) bool { return r.PDR == 1 })
	rows = slices.Concat(rows[:sampled/2], between[:sampled/2])
	var pairs []string
	for _, r := range rows {
		pairs = append(pairs, fmt.Sprintf("[%s, %s]", s.IDs[r.Src], s.IDs[r.Dst]))
	}
	traffic := fmt.Sprintf("traffic={pairs: [%s], messages: %d}", strings.Join(pairs, ", "), sampled*each)
	got, worst := deliveries(t, testrun.Make(t, oneTry, nodes, links, traffic)), 0.0
	for _, r := range rows {
		pair := s.IDs[r.Src] + ">" + s.IDs[r.Dst]
		miss, deviation := math.Abs(got[pair]-r.PDR), math.Sqrt(r.PDR*(1-r.PDR)/each)
		if miss > 4*deviation {
			t.Errorf("%s: got %.3f, measured %.1f", pair, got[pair], r.PDR)
		}
		worst = max(worst, miss/max(deviation, 1e-9))
	}
	t.Logf("the worst link is %.1f standard errors off", worst)
}

func TestBothKindsOfRoutingRunOnGrenoblesLinks(t *testing.T) {
	nodes, links := grenoble(t)
	for algorithm, hops := range map[string]float64{"competitive-face": 24, "rpl": 3} {
		dir := testrun.Make(t, `
topology: {graph: fenced-theta6}
radio: {preset: at86rf231}
traffic: {sink: "0", interval: 1m, start: 10m}
duration: 15m
output: {report: false, journeys: none}`, nodes, links, "routing.algorithm="+algorithm)
		summary, err := runfolder.ReadSummary(dir)
		testrun.Check(t, err)
		if 100*summary.Delivered < 98*summary.Sent || summary.Sent != 5*343 || math.Abs(summary.RouteHops.Mean/hops-1) > 0.25 {
			t.Errorf("%s delivers %d of %d in %.1f hops", algorithm, summary.Delivered, summary.Sent, summary.RouteHops.Mean)
		}
	}
}
