package loader

import (
	"math"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"thetanet/internal/geometry/scene"
	"thetanet/internal/input/scenario"
	"thetanet/internal/testkit/external"
)

// listing is a row of SOURCES.tsv, whose figures another program measured.
type listing struct{ file, text string }

func (l listing) figure(pattern string) (int, bool) {
	match := regexp.MustCompile(pattern).FindStringSubmatch(l.text)
	if match == nil {
		return 0, false
	}
	figure, err := strconv.Atoi(match[1])
	return figure, err == nil
}

func listings(t *testing.T) (all []listing) {
	table, err := os.ReadFile(external.Data(t, "SOURCES.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		cells := strings.Split(row, "\t")
		// The folder also holds data of other kinds, such as link traces.
		if strings.HasPrefix(cells[0], "maps/") || strings.HasPrefix(cells[0], "nodes/") {
			all = append(all, listing{file: cells[0], text: strings.Join(cells[6:], "; ")})
		}
	}
	return all
}

func TestRealFilesAgreeWithTheirListing(t *testing.T) {
	for _, l := range listings(t) {
		t.Run(l.file, func(t *testing.T) {
			path, s := external.Data(t, l.file), &scenario.Scenario{}
			if strings.HasPrefix(l.file, "nodes/") {
				s.Nodes.File = path
			} else {
				s.Obstacles.File, s.Nodes.Random.Count = path, 1
			}
			if strings.Contains(l.text, " building") { // the listing counts roofs among them
				s.Obstacles.Filter = map[string][]string{"building": {"*", "roof"}}
			}
			if strings.HasSuffix(l.file, ".poly.xml") {
				s.Obstacles.Filter = map[string][]string{"type": {"building", "building.roof"}}
			}
			loaded, err := Load(s)
			if strings.Contains(l.file, "davis") {
				if err == nil || !strings.Contains(err.Error(), "539 ways") || !strings.Contains(err.Error(), "ways lack their nodes") {
					t.Fatalf("got %v", err)
				}
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			checkCounts(t, l, loaded)
			checkBounds(t, l, loaded)
		})
	}
}

func checkCounts(t *testing.T, l listing, loaded *Loaded) {
	var polygons, relations, holes, vertices int
	for _, o := range loaded.Obstacles {
		switch {
		case strings.HasPrefix(o.Name, "relation"): // the listing leaves them out of its polygons
			relations++
		case o.Shape == scene.Solid:
			polygons, holes = polygons+1, holes+len(o.Rings)-1
			for _, ring := range o.Rings {
				vertices += len(ring) + 1 // it counts the first one twice
			}
		}
	}
	repeated, _ := l.figure(`repeated_vertices=(\d+)`)
	incomplete, _ := listing{text: strings.Join(loaded.Warnings, "\n")}.figure(`skipped (\d+) ways? with nodes missing`)
	for pattern, got := range map[string]int{
		`^(\d+) (?:points|motes|features \{'Point)`: len(loaded.Sensors),
		` polygons=(\d+)`:          polygons,
		` vertices=(\d+)`:          vertices + repeated,
		` holes=(\d+)`:             holes,
		`(\d+) building relations`: relations,
		`missing_nodes=(\d+)`:      incomplete,
	} {
		if want, _ := l.figure(pattern); got != want {
			t.Errorf("%s: got %d, want %d", pattern, got, want)
		}
	}
}

// checkBounds takes the scene back to the file's coordinates. The listing has six digits.
func checkBounds(t *testing.T, l listing, loaded *Loaded) {
	back := layer{sensors: loaded.Sensors}
	for _, o := range loaded.Obstacles {
		if o.Shape == scene.Solid && !strings.HasPrefix(o.Name, "relation") {
			back.obstacles = append(back.obstacles, o)
		}
	}
	back.transform(loaded.Frame.ToInput)
	b := back.bounds()
	listed := strings.Split(regexp.MustCompile(`bbox=([^;\s]+)`).FindStringSubmatch(l.text)[1], ",")
	for i, got := range []float64{b.Min.X, b.Min.Y, b.Max.X, b.Max.Y} {
		if want, err := strconv.ParseFloat(listed[i], 64); err != nil || math.Abs(got-want) > 6e-6*math.Abs(want) {
			t.Errorf("the bounds are %v, want %v", b, listed)
		}
	}
}

func TestRealTreesFitTheirCity(t *testing.T) {
	s := &scenario.Scenario{}
	s.Nodes.File, s.Obstacles.File = external.Data(t, "nodes/sheffield_trees.geojson"), external.Data(t, "maps/sheffield_buildings.geojson")
	loaded, err := Load(s)
	if err != nil {
		t.Fatal(err)
	}
	if len(loaded.Warnings) != 1 || !strings.Contains(loaded.Warnings[0], "1 feature that may not stand on the ground") {
		t.Errorf("warnings: %q", loaded.Warnings)
	}
}
