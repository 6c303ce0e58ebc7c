package run_test

import (
	"bytes"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"thetanet/internal/record/runfolder"
	"thetanet/internal/run"
)

func TestTheCoreCountReachesNoOutput(t *testing.T) {
	const world = `
nodes: {random: {count: 150, width: 120, height: 120}}
obstacles: {polygons: [[[20, 20], [90, 25], [85, 45], [40, 40], [45, 95], [22, 90]]], walls: [[[70, 60], [110, 100]]]}
traffic: {messages: 400}
measure: [geodesic, shortest]
failures: {random: {count: 8, downtime: 1m}, repair: 1s}
`
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, rest := range []string{
		"routing: {algorithm: waypoint}",
		"routing: {algorithm: shortest}",
		"routing: {algorithm: waypoint}\ntopology: {graph: fenced-theta6, range: 25}",
	} {
		var dirs [2]string
		for i, cores := range []int{1, 5} {
			runtime.GOMAXPROCS(cores)
			_, dirs[i] = execute(t.Context(), t, parse(t, world+rest), run.Options{})
		}
		files, err := os.ReadDir(dirs[0])
		if err != nil {
			t.Fatal(err)
		}
		for _, file := range files {
			onOne, _ := os.ReadFile(filepath.Join(dirs[0], file.Name()))
			onMany, err := os.ReadFile(filepath.Join(dirs[1], file.Name()))
			if err != nil || file.Name() != runfolder.TimingFile && !bytes.Equal(onOne, onMany) {
				t.Errorf("%s: %s differs: %v", rest, file.Name(), err)
			}
		}
	}
}
