package routing

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"thetanet/internal/geom"
)

// The router of docs/adding-a-router.md starts here.

var (
	ruleCompass   = newRule("compass", Progress, "this link points most nearly at the target")
	ruleNoBearing = newDrop("no-bearing", "stuck", "no link leads toward the target")
)

// compass takes the link that makes the smallest angle with the direction of the target.
func compass(Config) Design {
	return Design{Words: []Word{WordTarget}, Step: local(func(n *geom.Neighbourhood, h *Header) Decision {
		best, bestAim := Decision{Drop, ruleNoBearing}, 0.0
		for link, neighbour := range n.Links {
			aim := float64(geom.Dot(n.At, neighbour, h.Target)) / geom.Distance(n.At, neighbour)
			if aim > bestAim {
				best, bestAim = Decision{link, ruleCompass}, aim
			}
		}
		return best
	})}
}

// It ends here.

func Example_addingARouter() {
	built := algorithms
	defer func() { algorithms = built }()
	algorithms = append(algorithms, algorithm{"compass", compass})

	router := New("compass", Config{HopLimit: 100}, nil)
	here := geom.Neighbourhood{At: geom.Point{X: 10, Y: 10}, Links: []geom.Point{{X: 12, Y: 11}, {X: 70, Y: 80}, {X: 0, Y: 10}}}
	for _, target := range []geom.Point{{X: 90, Y: 50}, {X: 10, Y: 0}} {
		header := router.Start(here.At, target, 0)
		decision := router.Decide(&here, &header)
		fmt.Println(decision.Link, decision.Rule.Name, router.Size())
	}
	// Output:
	// 0 compass 13
	// -1 no-bearing 13
}

func TestTheManualShowsThisRouter(t *testing.T) {
	source, err := os.ReadFile("example_test.go")
	if err != nil {
		t.Fatal(err)
	}
	page, err := os.ReadFile("../../docs/adding-a-router.md")
	if err != nil {
		t.Fatal(err)
	}
	_, code, _ := strings.Cut(string(source), "starts here.\n\n")
	code, _, _ = strings.Cut(code, "\n// It ends here.")
	if !strings.Contains(code, "func compass") || !strings.Contains(string(page), code) {
		t.Errorf("docs/adding-a-router.md does not hold:\n%s", code)
	}
}
