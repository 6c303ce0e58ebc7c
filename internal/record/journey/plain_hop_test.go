package journey

import (
	"bufio"
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"pgregory.net/rapid"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/routing"
	"thetanet/internal/testkit/seeded"
	"thetanet/internal/topology"
)

func drawHeader(t *rapid.T, router *routing.Router) (e routing.Envelope) {
	e.Mode, e.Flags = rapid.Uint8Max(5).Draw(t, "mode"), rapid.Uint8Max(7).Draw(t, "flags")
	for _, word := range router.Words {
		switch {
		case rapid.Bool().Draw(t, "is zero"):
		case word.IsPoint():
			coordinate := rapid.Int32Range(0, geom.MaxCoordinate)
			*e.Point(&word) = geom.Point{X: coordinate.Draw(t, "x"), Y: coordinate.Draw(t, "y")}
		case word.Name == "budget":
			*e.Number(&word) = rapid.Uint64Max(1<<40-1).Draw(t, "length")
		default:
			*e.Number(&word) = rapid.Uint64Max(1<<32-1).Draw(t, "number")
		}
	}
	return e
}

func TestHopsAreWrittenAsAnyRecordIsAndReadBackWhole(t *testing.T) {
	router := routing.BuiltIn.Find("competitive-face").NewRouter(routing.Config{}, nil)
	texts := rapid.SampledFrom([]string{"n1", "relay-20", "a b~", "n1", "n2", `say "x"`, `a\b`, "tab\t", "é", "\x7f"})
	plainHops := 0
	seeded.Check(t, func(t *rapid.T) {
		network := &topology.Topology{Names: rapid.SliceOfN(texts, 2, 2).Draw(t, "names")}
		network.Grid = topology.Grid{Decimals: 3, OriginX: -5000, OriginY: 5_916_020_683}
		var quick, slow strings.Builder
		quickly := newEncoder(bufio.NewWriterSize(&quick, 600), network, router)
		for range 6 {
			header := drawHeader(t, router)
			hop := Record{
				Event: "hop", Time: time.Duration(rapid.Int64Min(0).Draw(t, "time")), From: 0, To: 1,
				MessageID: uuid.UUID{rapid.ByteRange(1, 2).Draw(t, "id")}, Rule: &routing.Rule{Name: texts.Draw(t, "rule")},
				Reason: rapid.SampledFrom([]string{"", "", "heard"}).Draw(t, "reason"),
				Note:   rapid.SampledFrom([]string{"", "", "why"}).Draw(t, "note"),
				Header: router.Encode(nil, &header), HasHeader: true,
			}
			if quickly.isPlainHop(&hop) {
				plainHops++
			}
			quick.Reset()
			slow.Reset()
			slowly := newEncoder(bufio.NewWriter(&slow), network, router)
			quickly.write(&hop)
			slowly.writeAny(&hop)
			if quickly.out.Flush() != nil || slowly.out.Flush() != nil || quick.String() != slow.String() {
				t.Fatalf("got  %swant %s", quick.String(), slow.String())
			}
			var entry Entry
			if err := json.Unmarshal([]byte(quick.String()), &entry); err != nil {
				t.Fatal(err)
			}
			if read, err := ParseHeader(entry.Header, router, network.Grid); err != nil || read != header {
				t.Fatalf("%s reads as %+v (%v), want %+v", entry.Header, read, err, header)
			}
		}
	})
	if plainHops == 0 {
		t.Error("no hop took the quick way")
	}
}
