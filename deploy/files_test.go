package deploy

import (
	"bytes"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/prometheus/common/expfmt"
	"github.com/prometheus/common/model"

	"thetanet/internal/record/runfolder"
	"thetanet/internal/testkit/external"
)

func TestPromtoolAcceptsTheConfigAndRules(t *testing.T) {
	t.Parallel()
	promtool := external.Program(t, "promtool")
	succeed(t, exec.Command(promtool, "check", "config", "prometheus.yml"))
	succeed(t, exec.Command(promtool, "test", "rules", "testdata/alerts_test.yml"))
}

func TestPromtoolAcceptsTheMetrics(t *testing.T) {
	t.Parallel()
	check := exec.Command(external.Program(t, "promtool"), "check", "metrics")
	check.Stdin = bytes.NewReader(read(t, runUnwatched(t), runfolder.MetricsFile))
	succeed(t, check)
}

func TestTheManualAndRulesNameTheRealMetrics(t *testing.T) {
	t.Parallel()
	parser := expfmt.NewTextParser(model.LegacyValidation)
	families, err := parser.TextToMetricFamilies(bytes.NewReader(read(t, runUnwatched(t), runfolder.MetricsFile)))
	must(t, err)
	var want []string
	for name, family := range families {
		var labels []string
		for _, label := range family.GetMetric()[0].GetLabel() {
			labels = append(labels, label.GetName())
		}
		if len(labels) > 0 {
			name += "{" + strings.Join(labels, ", ") + "}"
		}
		want = append(want, "| `"+name+"` | "+strings.ToLower(family.GetType().String())+" | "+family.GetHelp()+" |")
	}
	slices.Sort(want)
	got := regexp.MustCompile("(?m)^\\| `simd_.*\\|").FindAllString(string(read(t, "../docs/monitoring.md")), -1)
	if slices.Sort(got); !slices.Equal(got, want) {
		t.Errorf("the table in docs/monitoring.md must have these rows, in any order:\n%s", strings.Join(want, "\n"))
	}
	// A rule on a metric that has been renamed would just stay quiet.
	for _, match := range regexp.MustCompile(`[^:](simd_\w+)`).FindAllSubmatch(read(t, "alerts.yml"), -1) {
		if families[string(match[1])] == nil {
			t.Errorf("alerts.yml names %s, which simd does not have", match[1])
		}
	}
}
