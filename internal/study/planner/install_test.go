package planner

import (
	"encoding/csv"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"thetanet/internal/testkit/external"
)

// plannedFolder makes a plan, and returns its folder.
func plannedFolder(t *testing.T, text string, files ...string) string {
	t.Helper()
	out := t.TempDir()
	if _, err := prepare(t, text, files...).Make(t.Context(), out, silently); err != nil {
		t.Fatal(err)
	}
	return out
}

func readInstalled(t *testing.T, dir, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

const (
	gatewayAndMeter = "coordinates: metres\nnodes: {list: [{id: gw, x: 0, y: 0}, {id: meter, x: 42, y: 0}]}\n"
	lamps           = "id,x,y,cost,Kind,description\n" +
		"near,14,0,0.2,lamp,\"=1+1\"\nfar,28,0,,pole,\"<b>Mill Rd</b> & Co,\nyard\"\n"
	onLamps = "traffic: {sink: gw}\nplan: {sites: {file: lamps.csv}, cost: {relay: 100.1}, seeds: 1}\n"
)

func TestTheInstallersList(t *testing.T) {
	const header = "id,kind,x,y,price,parent,rssi_dbm,distance_m,cost,site_Kind,description\n"
	const surveyed = "radio: {preset: cc2420, links: {file: links.csv, missing: unmeasured}}"
	const ofNear, ofFar = ",0.2,lamp,'=1+1\n", `,,pole,"<b>Mill Rd</b> & Co, yard"` + "\n"
	for name, c := range map[string]struct{ keys, near, far string }{
		"ideal":    {"topology: {range: 15}", "gw,,14.0", "near,,14.0"},
		"real":     {"radio: {preset: cc2420}", "gw,-83,14.0", "gw,-90,28.0"},
		"measured": {surveyed, "gw,-83,14.0", "near,-60,14.0"},
	} {
		t.Run(name, func(t *testing.T) {
			const links = "src,dst,pdr,rssi\nfar,gw,0.1,-94\ngw,far,0.1,-94\nfar,near,1,-55\nnear,far,1,-60\n"
			dir := plannedFolder(t, gatewayAndMeter+onLamps+c.keys, "lamps.csv", lamps, "links.csv", links)
			want := header + "near,relay,14,0,100.3," + c.near + ofNear + "far,relay,28,0,100.1," + c.far + ofFar
			if got := readInstalled(t, dir, InstallFile); got != want {
				t.Errorf("got\n%swant\n%s", got, want)
			}
		})
	}
}

func TestWithoutASinkAParentLeadsToTheNearestSensor(t *testing.T) {
	dir := plannedFolder(t, gatewayAndMeter+"topology: {range: 15}\nplan: {sites: {list: [{x: 14, y: 0}, {x: 28, y: 0}]}}")
	const want = "id,kind,x,y,parent,rssi_dbm,distance_m\n" +
		"relay-1,relay,14,0,gw,,14.0\nrelay-2,relay,28,0,meter,,14.0\n"
	if got := readInstalled(t, dir, InstallFile); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestALeafIsNoParent(t *testing.T) {
	const text = "topology: {range: 15}\ntraffic: {sink: gw}\n" +
		"plan: {sites: {list: [{id: a, x: 9, y: 9}, {id: b, x: 22, y: 9}]}}\n" +
		"nodes: {leaves: all, list: [{id: gw, x: 0, y: 0}, {id: leaf, x: 11, y: 4}, {id: meter, x: 34, y: 9}]}"
	got := readInstalled(t, plannedFolder(t, text), InstallFile)
	if !strings.Contains(got, "\nb,relay,22,9,a,,13.0\n") {
		t.Errorf("got\n%s", got)
	}
}

var ogrPoint = regexp.MustCompile(`POINT (?:Z )?\((\S+) ([^ )]+)`)

func ogrinfo(t *testing.T, dir string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), external.Program(t, "ogrinfo"), "-ro", "-al", InstallLayerFile)
	command.Dir = dir
	output, err := command.CombinedOutput()
	if err != nil || strings.Contains(string(output), "ERROR") {
		t.Fatalf("%v\n%s", err, output)
	}
	return string(output)
}

func checkPoints(t *testing.T, output string, want [][]string, tolerance float64) {
	t.Helper()
	points := ogrPoint.FindAllStringSubmatch(output, -1)
	if len(points) != len(want) {
		t.Fatalf("want %d points in\n%s", len(want), output)
	}
	for i, point := range points {
		for axis, cell := range want[i] {
			read, _ := strconv.ParseFloat(point[1+axis], 64)
			if written, _ := strconv.ParseFloat(cell, 64); math.Abs(read-written) > tolerance {
				t.Errorf("ogrinfo read %s, want %v", point[0], want[i])
			}
		}
	}
}

func TestOgrinfoReadsThePositionsOfTheList(t *testing.T) {
	const inDegrees = "coordinates: degrees\n" +
		"nodes: {list: [{x: -1.4705, y: 53.3805}, {x: -1.4701, y: 53.3809}]}\n"
	const farOut = "nodes: {list: [{x: 5000, y: -700}, {x: 5040, y: -700}]}\n"
	for name, c := range map[string]struct{ text, says string }{
		"degrees":        {inDegrees + "topology: {range: 15}\nplan: {height: 4m}", "POINT Z"},
		"a local plane":  {farOut + "topology: {range: 15}", "install (not georeferenced)"},
		"nothing to buy": {inDegrees, "Feature Count: 0"},
		"users' text":    {gatewayAndMeter + onLamps + "topology: {range: 15}", "= <b>Mill Rd</b> & Co, yard"},
	} {
		t.Run(name, func(t *testing.T) {
			dir := plannedFolder(t, c.text, "lamps.csv", lamps)
			rows, err := csv.NewReader(strings.NewReader(readInstalled(t, dir, InstallFile))).ReadAll()
			if err != nil {
				t.Fatal(err)
			}
			var want [][]string
			for _, row := range rows[1:] {
				want = append(want, row[2:4])
			}
			output := ogrinfo(t, dir)
			checkPoints(t, output, want, 0)
			if !strings.Contains(output, c.says) {
				t.Errorf("want %q in\n%s", c.says, output)
			}
		})
	}
}

func TestAProjectedPlanIsConvertedAndKnowsTrueNorth(t *testing.T) {
	// PROJ puts the site at these degrees, where the grid's north is 1.23° east of true north.
	const nodes = "id,x (EPSG:32630),y (EPSG:32630)\na,601720,5915690\nb,601740,5915690"
	const text = "nodes: {file: n.csv}\ntopology: {range: 15}\nplan: {sites: {list: [{x: 601730, y: 5915690}]}}"
	job := prepare(t, text, "n.csv", nodes)
	list := installList{scene: job.scene, items: job.items(job.scene.Sites)}
	if north := list.north(); math.Abs(math.Atan2(north.X, north.Y)*180/math.Pi+1.23) > 0.01 {
		t.Errorf("north is %v", north)
	}
	output := ogrinfo(t, plannedFolder(t, text, "n.csv", nodes))
	checkPoints(t, output, [][]string{{"-1.4706073953351", "53.3805069544929"}}, 1e-8)
}
