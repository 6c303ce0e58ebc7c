package exporter

import (
	"strings"
	"testing"

	"github.com/prometheus/client_golang/prometheus"

	"thetanet/internal/input/scenario"
	"thetanet/internal/record/runfolder"
)

func TestABarePortIsOnLoopback(t *testing.T) {
	server, err := Serve(":0", prometheus.NewRegistry())
	if err != nil {
		t.Fatal(err)
	}
	defer server.Close()
	if !strings.HasPrefix(server.URL, "http://127.0.0.1:") {
		t.Error(server.URL)
	}
}

func TestAScenariosNameStaysOneLabel(t *testing.T) {
	registry := prometheus.NewRegistry()
	NewCollectors(registry, &scenario.Scenario{Name: "a\"} 1\nfake{b=\""}, runfolder.Network{})
	var text strings.Builder
	if err := WriteText(&text, registry); err != nil || !strings.Contains(text.String(), `scenario="a\"} 1\nfake{b=\""} 1`) {
		t.Errorf("%v in\n%s", err, text.String())
	}
}
