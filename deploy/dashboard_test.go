package deploy

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"thetanet/internal/record/runfolder"
	"thetanet/internal/testkit/external"
)

type panel struct {
	Title   string
	Targets []struct{ Expr, LegendFormat string }
}

func panels(t *testing.T) []panel {
	t.Helper()
	var dashboard struct{ Panels []panel }
	must(t, json.Unmarshal(read(t, "dashboard.json"), &dashboard))
	if len(dashboard.Panels) == 0 {
		t.Fatal("the dashboard has no panels")
	}
	return dashboard.Panels
}

// histogram_quantile spreads a bucket's values evenly, and takes the first bucket to start at 0.
func TestPercentilesOfRoutesAlongALine(t *testing.T) {
	t.Parallel()
	promtool := external.Program(t, "promtool")
	for _, hops := range []int{1, 3} {
		dir := t.TempDir()
		succeed(t, exec.Command(simd(t), "run", "--out", dir, "--set=obstacles=null", "--set=output.report=false",
			"--set=nodes={grid: {columns: 4, rows: 1, spacing: 10}}", fmt.Sprintf("--set=traffic={pairs: [[g0, g%d]]}", hops)))

		// Each bucket grows by the run's count every minute.
		test := "tests:\n- interval: 1m\n  input_series:\n"
		buckets := regexp.MustCompile(`(?m)^(\w+_bucket)\{(.*)\} (\d+)$`)
		for _, bucket := range buckets.FindAllStringSubmatch(string(read(t, dir, runfolder.MetricsFile)), -1) {
			test += fmt.Sprintf("  - {series: '%s{instance=\"i\", %s}', values: 0+%sx9}\n", bucket[1], bucket[2], bucket[3])
		}
		test += "  promql_expr_test:\n"
		asGrafana := strings.NewReplacer("$instance", "i", "$__rate_interval", "4m")
		for _, p := range panels(t) {
			want, isKnown := map[string]int{"Stretch": 1, "Hops": hops}[p.Title]
			for _, target := range p.Targets {
				if isKnown && target.LegendFormat != "mean" {
					test += fmt.Sprintf("  - {expr: '%s', eval_time: 8m, exp_samples: [{labels: '{instance=\"i\"}', value: %d}]}\n",
						asGrafana.Replace(target.Expr), want)
				}
			}
		}
		if count := strings.Count(test, "exp_samples"); count != 4 {
			t.Fatalf("%d percentiles of stretch and hops, want 4", count)
		}
		path := filepath.Join(t.TempDir(), "test.yml")
		must(t, os.WriteFile(path, []byte(test), 0o666))
		succeed(t, exec.Command(promtool, "test", "rules", path))
	}
}
