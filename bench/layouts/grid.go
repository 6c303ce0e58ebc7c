package layouts

import (
	"fmt"
	"strings"
	"time"

	"thetanet/internal/base/random"
)

// Grid is the same work for simd and for ns-3's driver: messages between random nodes of a
// 30 m grid, in steps along it, each in an acknowledged frame with 50 bytes of header and payload.
type Grid struct {
	Side, Messages int
	Interval       time.Duration
	// CutOff is simd's radio.cut_off, in dB. At 0 the preset's holds.
	CutOff int
}

func (g Grid) pairs(layout string) string {
	stream, nodes := random.New(1, "grid"), int64(g.Side*g.Side)
	pairs := make([]string, g.Messages)
	for i := range pairs {
		from := stream.Below(nodes)
		pairs[i] = fmt.Sprintf(layout, from, (from+1+stream.Below(nodes-1))%nodes)
	}
	return strings.Join(pairs, ",")
}

// Scenario is for simd. Greedy's header has 13 bytes and, like the driver, no node gives a link up.
func (g Grid) Scenario() string {
	radio := "preset: ns3"
	if g.CutOff > 0 {
		radio += fmt.Sprint(", cut_off: ", g.CutOff)
	}
	return fmt.Sprintf(`nodes: {grid: {columns: %d, rows: %[1]d, spacing: 30}}
topology: {graph: range, range: 31}
radio: {%s}
routing: {algorithm: greedy}
failures: {forget_after: 1000000}
traffic: {messages: %d, interval: %v, payload: 37, pairs: [%s]}
output: {journeys: none, report: false}
`, g.Side, radio, g.Messages, g.Interval, g.pairs("[g%d, g%d]"))
}

// Flags are for the driver, whose channel drops a signal that has lost more than so many dB.
func (g Grid) Flags(maxLoss int) []string {
	return []string{
		"--mode=grid", fmt.Sprint("--n=", g.Side*g.Side), fmt.Sprint("--maxLoss=", maxLoss),
		fmt.Sprint("--interval=", g.Interval.Seconds()), "--pairs=" + g.pairs("%d:%d"),
	}
}
