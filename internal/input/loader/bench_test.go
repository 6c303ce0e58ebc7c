package loader

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"thetanet/internal/input/scenario"
)

func benchmarkLoad(b *testing.B, text string, settings func(s *scenario.Scenario, path string)) {
	s := &scenario.Scenario{}
	settings(s, filepath.Join(writeFiles(b, map[string]string{"input": text}), "input"))
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Load(s); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkMillionRows(b *testing.B) {
	for name, header := range map[string]string{"metres": "id,x,y", "degrees": "id,lon,lat"} {
		b.Run(name, func(b *testing.B) {
			random := rand.New(rand.NewPCG(1, 2))
			text := []byte(header + "\n")
			for i := range 1_000_000 {
				text = fmt.Appendf(text, "s%d,%.6f,%.6f\n", i, 2*random.Float64(), 50+random.Float64())
			}
			benchmarkLoad(b, string(text), func(s *scenario.Scenario, path string) { s.Nodes.File = path })
		})
	}
}

// cityJSON gives octagonal buildings in rows.
func cityJSON(buildings int) string {
	side := int(math.Sqrt(float64(buildings)))
	features := make([]string, buildings)
	for i := range features {
		var corners []string
		for k := range 9 {
			sin, cos := math.Sincos(float64(k%8) * math.Pi / 4)
			corners = append(corners, fmt.Sprintf("[%.6f,%.6f]", -1.5+4e-4*float64(i%side)+1e-4*cos, 53.3+3e-4*float64(i/side)+1e-4*sin))
		}
		features[i] = `{"type":"Feature","geometry":{"type":"Polygon","coordinates":[[` + strings.Join(corners, ",") + `]]},"properties":{"height":9}}`
	}
	return `{"type":"FeatureCollection","features":[` + strings.Join(features, ",") + "]}"
}

func BenchmarkCity(b *testing.B) {
	for _, tolerance := range []float64{0, 3} {
		for _, buildings := range []int{12_500, 125_000} {
			b.Run(fmt.Sprintf("buildings=%d/simplify=%g", buildings, tolerance), func(b *testing.B) {
				benchmarkLoad(b, cityJSON(buildings), func(s *scenario.Scenario, path string) {
					s.Obstacles.File, s.Obstacles.Simplify, s.Nodes.Random.Count = path, tolerance, 1
				})
			})
		}
	}
}
