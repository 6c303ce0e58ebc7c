package calibrate

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"thetanet/internal/input/loader"
	"thetanet/internal/input/scenario"
	"thetanet/internal/radio"
	"thetanet/internal/routing"
	"thetanet/internal/study/calibrate/fit"
	"thetanet/internal/testkit/testrun"
	"thetanet/internal/topology"
)

// building is a made-up site that counts its own walls and slabs. Its storeys are 3 m high, and its plan is a square.
// Walls run north at every 8 m on the even floors, and east at every 8 m on the odd ones.
type building struct {
	seed                 uint64
	nodes, floors        int
	wall, first, further float64
	// countsOnly leaves out the RSSI.
	countsOnly bool
}

const (
	buildingSide, roomSide                          = 48, 8
	trueLoss, trueExponent, trueShadowing, cutOffAt = 40, 2.5, 4, -94
)

var block = building{seed: 1, nodes: 70, floors: 4, wall: 5, first: 15, further: 4}

type spot struct{ x, y, z float64 }

func (s spot) floor() int { return int(s.z / 3) }

// lossBetween is the dB of the walls and slabs.
func (b building) lossBetween(p, q spot) (loss float64) {
	for at := float64(roomSide); at < buildingSide; at += roomSide {
		for parity, share := range []float64{(at - p.x) / (q.x - p.x), (at - p.y) / (q.y - p.y)} {
			if share > 0 && share < 1 && int((p.z+share*(q.z-p.z))/3)%2 == parity {
				loss += b.wall
			}
		}
	}
	if slabs := max(p.floor()-q.floor(), q.floor()-p.floor()); slabs > 0 {
		loss += b.first + b.further*float64(slabs-1)
	}
	return loss
}

func (b building) plan() string {
	const line = `{"type":"Feature","properties":{"level":%q},"geometry":{"type":"LineString","coordinates":%s}}`
	var features []string
	for at := roomSide; at < buildingSide; at += roomSide {
		features = append(features,
			fmt.Sprintf(line, "0;2", fmt.Sprintf("[[%d,0],[%[1]d,%d]]", at, buildingSide)),
			fmt.Sprintf(line, "1;3", fmt.Sprintf("[[0,%d],[%d,%[1]d]]", at, buildingSide)))
	}
	return `{"type":"FeatureCollection","features":[` + strings.Join(features, ",") + "]}"
}

func (b building) survey() (nodes, links string) {
	rng := rand.New(rand.NewPCG(b.seed, 7))
	nodes, spots := "id,x,y,z,level\n", make([]spot, b.nodes)
	for i := range spots {
		floor, above := i%b.floors, 0.5+2*rng.Float64()
		spots[i] = spot{buildingSide * rng.Float64(), buildingSide * rng.Float64(), float64(3*floor) + above}
		nodes += fmt.Sprintf("n%d,%f,%f,%f,%d\n", i, spots[i].x, spots[i].y, above, floor)
	}
	return nodes, surveyOf(rng, spots, b.lossBetween, b.countsOnly)
}

// surveyOf has no row for a link that was not heard.
func surveyOf(rng *rand.Rand, spots []spot, lossBetween func(p, q spot) float64, countsOnly bool) string {
	var rows strings.Builder
	settings := radio.Defaults("", "")
	for a, p := range spots {
		for b, q := range spots[:a] {
			metres := math.Hypot(math.Hypot(p.x-q.x, p.y-q.y), p.z-q.z)
			rssi := -trueLoss - 10*trueExponent*math.Log10(max(1, metres)) - lossBetween(p, q)
			rssi += trueShadowing * rng.NormFloat64()
			pdr, strength := math.Round(50*settings.SurveyPDR(rssi-cutOffAt))/50, fmt.Sprintf("%.0f", rssi)
			if countsOnly {
				strength = ""
			}
			if pdr > 0 {
				fmt.Fprintf(&rows, "n%d,n%d,%g,%s\nn%[2]d,n%[1]d,%[3]g,%[4]s\n", a, b, pdr, strength)
			}
		}
	}
	return "src,dst,pdr,rssi\n" + rows.String()
}

func withMap(t *testing.T, text string) []string {
	dir := t.TempDir()
	testrun.Write(t, dir, "map.geojson", text)
	return []string{"obstacles.file=" + scenario.Quote(filepath.Join(dir, "map.geojson")), "coordinates=metres"}
}

func (b building) calibrate(t *testing.T, sets ...string) (*Result, *scenario.Scenario) {
	t.Helper()
	nodes, links := b.survey()
	result, out := calibrate(t, nodes, links, append(withMap(t, b.plan()), sets...)...)
	return result, scenarioIn(t, out)
}

// losses stops before the cross-validation, which takes most of a calibration's time.
func (b building) losses(t *testing.T) (p Parameters, line fit.Trend) {
	t.Helper()
	nodes, links := b.survey()
	job, err := prepare(t, nodes, links, withMap(t, b.plan())...)
	testrun.Check(t, err)
	chosen := job.chooseLosses()
	chosen.addMeasured(&p)
	return p, chosen.line
}

func scenarioIn(t *testing.T, dir string) *scenario.Scenario {
	t.Helper()
	s, err := scenario.Load(filepath.Join(dir, ScenarioFile), routing.BuiltIn)
	testrun.Check(t, err)
	if warnings := s.Warnings(); len(warnings) > 0 {
		t.Errorf("the scenario has warnings: %q", warnings)
	}
	return s
}

func (r *Result) wantLimit(t *testing.T, parameter, words string) {
	t.Helper()
	says := func(w FitWarning) bool { return w.Parameter == parameter && strings.Contains(w.Text, words) }
	if !slices.ContainsFunc(r.Unidentified, says) {
		t.Errorf("no limit of %s says %q: %+v", parameter, words, r.Unidentified)
	}
}

func orNaN(value *float64) float64 { return *cmp.Or(value, new(math.NaN())) }

func TestTheFitFindsWallAndFloorLossesWithinADecibel(t *testing.T) {
	for seed, truth := range [][3]float64{{5, 15, 4}, {3, 15, 4}, {7, 10, 10}, {2, 15, 4}, {4, 12, 12}} {
		b := block
		b.seed = uint64(seed)
		b.wall, b.first, b.further = truth[0], truth[1], truth[2]
		p, line := b.losses(t)
		first, further := scenario.FloorLoss(p.FloorLoss).Each()
		t.Logf("%v: %v and %v", truth, orNaN(p.WallLoss), p.FloorLoss)
		near(t, "the wall loss", orNaN(p.WallLoss), b.wall, 1)
		near(t, "the first floor's loss", first, b.first, 1)
		near(t, "a further floor's loss", further, b.further, 1)
		near(t, "the exponent", line.Exponent, trueExponent, 0.3)
		near(t, "the shadowing", line.Shadowing, trueShadowing, 0.5)
		near(t, "the wall loss's standard error", orNaN(p.WallLossError), 0.15, 0.1)
	}
}

func TestAMovedScenarioChargesNewNodesEachLossOnce(t *testing.T) {
	nodes, links := block.survey()
	result, out := calibrate(t, nodes, links, withMap(t, block.plan())...)
	for _, stage := range result.HeldOut[len(result.HeldOut)-len(stageNames):] {
		near(t, "the held-out RMSE of "+stage.Model, orNaN(stage.RSSI), trueShadowing, 0.6)
	}
	moved := filepath.Join(t.TempDir(), "moved")
	testrun.Check(t, os.Rename(out, moved))
	s := scenarioIn(t, moved)
	added := []spot{{3, 3, 1.5}, {30, 5, 1.5}, {5, 21, 4.5}, {27, 19, 10.5}}
	for i, p := range added {
		s.Nodes.List = append(s.Nodes.List, scenario.Node{ID: fmt.Sprint("new", i), X: p.x, Y: p.y, Floor: new(p.floor())})
	}
	loaded, err := loader.Load(s)
	testrun.Check(t, err)
	network, err := topology.Build(loaded.Scene, loader.TopologyOptions(s, loaded.Radios))
	testrun.Check(t, err)
	if warnings := slices.Concat(loaded.Warnings, network.Warnings); len(warnings) > 0 {
		t.Errorf("it warns: %q", warnings)
	}
	fitted := building{wall: float64(s.Radio.WallLoss)}
	fitted.first, fitted.further = s.Radio.FloorLoss.Each()
	nodeOf := func(i int) topology.NodeID { return topology.NodeID(slices.Index(network.Names, fmt.Sprint("new", i))) }
	for a, p := range added {
		for b, q := range added[:a] {
			loss := network.WallLoss(nodeOf(a), nodeOf(b))
			near(t, "the loss of walls and floors", loss, fitted.lossBetween(p, q), 1e-9)
			tenLog := 10 * math.Log10(math.Hypot(math.Hypot(p.x-q.x, p.y-q.y), p.z-q.z))
			near(t, "the whole loss", s.Radio.ReferenceLoss+s.Radio.PathLossExponent*tenLog+loss,
				trueLoss+trueExponent*tenLog+block.lossBetween(p, q), 1.5)
		}
	}
}

func TestFloorsNeedNoMap(t *testing.T) {
	b := block
	b.wall, b.nodes, b.floors = 0, 36, 2
	nodes, links := b.survey()
	for header, set := range map[string]string{"level": "seed=1", "deck": "nodes.columns.floor=deck"} {
		result, out := calibrate(t, strings.Replace(nodes, "level", header, 1), links, set)
		p, s := result.Parameters, scenarioIn(t, out)
		if len(p.FloorLoss) != 1 || p.WallLoss != nil || !slices.Equal(s.Radio.FloorLoss, p.FloorLoss) {
			t.Fatalf("two floors give %+v, and the scenario has %v", p, s.Radio.FloorLoss)
		}
		near(t, "the floor loss", p.FloorLoss[0], b.first, 1)
		result.wantLimit(t, "floor_loss", "One loss serves for every floor")
	}
}

func TestNoLossIsNegative(t *testing.T) {
	b := block
	b.nodes, b.wall = 40, -1
	p, _ := b.losses(t)
	near(t, "the wall loss", orNaN(p.WallLoss), 0, 0)
}

func TestALossThatTheSurveyCannotShowIsNotReported(t *testing.T) {
	t.Run("one floor, with opaque walls", func(t *testing.T) {
		result, s := building{seed: 1, nodes: 40, floors: 1, wall: 90}.calibrate(t)
		result.wantLimit(t, "floor_loss", "no link of the survey crosses a floor")
		result.wantLimit(t, "wall_loss", "every link through a wall was unheard")
		if p := result.Parameters; p.WallLoss != nil || p.FloorLoss != nil || s.Radio.WallLoss != scenario.Opaque {
			t.Errorf("it reports %+v, and the scenario has walls of %g dB", p, s.Radio.WallLoss)
		}
		near(t, "the exponent", result.Parameters.Exponent, trueExponent, 0.3)
	})
	t.Run("opaque floors", func(t *testing.T) {
		result, s := building{seed: 1, nodes: 50, floors: 2, wall: 5, first: 90}.calibrate(t)
		result.wantLimit(t, "floor_loss", "every link through a floor was unheard")
		if result.Parameters.FloorLoss != nil {
			t.Errorf("it reports %v", result.Parameters.FloorLoss)
		}
		near(t, "the assumed floor loss", s.Radio.FloorLoss[0], 42, 8)
		near(t, "the wall loss", orNaN(result.Parameters.WallLoss), 5, 1)
	})
	t.Run("as many pairs as parameters", func(t *testing.T) {
		result, _ := calibrate(t, "id,x,y,floor\na,0,0,0\nb,0,0,1\nc,9,0,1\nd,9,0,1\n",
			"src,dst,rssi\na,b,-70\nb,c,-66\na,c,-88\nc,d,-40\n",
			"obstacles.walls=[[[4, -1], [4, 1]]]", "radio.links.missing=unmeasured")
		result.wantLimit(t, "wall_loss", "too few")
		result.wantLimit(t, "floor_loss", "too few")
	})
	t.Run("walls that follow the distance", func(t *testing.T) {
		// Two rooms, far apart: every long link crosses the one wall.
		rng := rand.New(rand.NewPCG(1, 2))
		nodes, spots := "id,x,y\n", make([]spot, 16)
		for i := range spots {
			spots[i] = spot{x: float64(i%2*30) + 0.7*rng.Float64(), y: 0.7 * rng.Float64()}
			nodes += fmt.Sprintf("n%d,%f,%f\n", i, spots[i].x, spots[i].y)
		}
		links := surveyOf(rng, spots, func(p, q spot) float64 { return 6 * math.Round(math.Abs(p.x-q.x)/30) }, false)
		result, out := calibrate(t, nodes, links, "obstacles.walls=[[[15, -9], [15, 9]]]")
		result.wantLimit(t, "wall_loss", "too alike")
		if s := scenarioIn(t, out); result.Parameters.WallLoss != nil || s.Radio.WallLoss != 0 {
			t.Errorf("it reports %+v, and the scenario has walls of %g dB", result.Parameters, s.Radio.WallLoss)
		}
	})
}

func TestMetresIndoorsAreFittedOnlyApartFromTheDistance(t *testing.T) {
	const wallLoss, perMetre = 4, 0.5
	// One solid spans the site from south to north, between two values of x.
	fitWith := func(west, east float64) *Result {
		rng := rand.New(rand.NewPCG(5, 6))
		nodes, spots := "id,x,y\n", make([]spot, 45)
		for i := range spots {
			spots[i] = spot{x: 70 * rng.Float64(), y: 70 * rng.Float64()}
			nodes += fmt.Sprintf("n%d,%f,%f\n", i, spots[i].x, spots[i].y)
		}
		lossBetween := func(p, q spot) (loss float64) {
			from, to := min(p.x, q.x), max(p.x, q.x)
			for _, x := range []float64{west, east} {
				if from < x && x < to {
					loss += wallLoss
				}
			}
			return loss + perMetre*math.Hypot(p.x-q.x, p.y-q.y)*max(0, min(to, east)-max(from, west))/(to-from)
		}
		solid := fmt.Sprintf("obstacles.polygons=[[[%g, -1], [%g, -1], [%[2]g, 71], [%[1]g, 71]]]", west, east)
		result, out := calibrate(t, nodes, surveyOf(rng, spots, lossBetween, false), solid)
		near(t, "the scenario's loss", scenarioIn(t, out).Radio.BuildingLoss,
			*cmp.Or(result.Parameters.BuildingLoss, new(0.0)), 0)
		return result
	}
	p := fitWith(25, 45).Parameters
	near(t, "the loss per metre", orNaN(p.BuildingLoss), perMetre, 0.05)
	near(t, "the wall loss", orNaN(p.WallLoss), wallLoss, 1)
	fitWith(-1, 71).wantLimit(t, "building_loss", "cannot be told apart")
}

func TestCountsAloneGiveLossesInProportionToTheShadowing(t *testing.T) {
	b := block
	b.countsOnly = true
	result, s := b.calibrate(t, "radio.shadowing=4")
	result.wantLimit(t, "reference_loss", "not measurements in dB")
	near(t, "the wall loss", float64(s.Radio.WallLoss), b.wall, 1)
	near(t, "the first floor's loss", s.Radio.FloorLoss[0], b.first, 3)
}
