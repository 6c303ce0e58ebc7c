package journey

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"

	"thetanet/internal/geom"
	"thetanet/internal/routing"
	"thetanet/internal/topology"
	"thetanet/protocol"
)

// A length unit is a whole number of ten-thousandths of a step.
const (
	lengthDecimals = 4
	lengthScale    = 10_000
)

func appendKey(text []byte, name string) []byte {
	text = append(text, `,"`...)
	text = append(text, name...)
	return append(text, `":`...)
}

// headerWriter writes the words that a router uses, exactly. Most of them stay the same from one hop to the next,
// so it keeps the text of each.
type headerWriter struct {
	router *routing.Router
	grid   topology.Grid
	last   []writtenWord
}

type writtenWord struct {
	point  geom.Point
	number uint64
	text   []byte
}

func newHeaderWriter(router *routing.Router, grid topology.Grid) *headerWriter {
	w := &headerWriter{router, grid, make([]writtenWord, len(router.Words))}
	for i := range w.last {
		w.rewrite(i)
	}
	return w
}

func (w *headerWriter) append(text []byte, e *routing.Envelope) []byte {
	text = append(text, `{"mode":"`...)
	text = append(text, w.router.Modes[e.Mode]...)
	text = append(text, '"')
	for bit, name := range w.router.Flags {
		if e.Has(1 << bit) {
			text = append(appendKey(text, name), "true"...)
		}
	}
	for i := range w.last {
		switch word, last := &w.router.Words[i], &w.last[i]; {
		case word.IsPoint() && last.point != *e.Point(word):
			last.point = *e.Point(word)
			w.rewrite(i)
		case !word.IsPoint() && last.number != *e.Number(word):
			last.number = *e.Number(word)
			w.rewrite(i)
		}
		text = append(text, w.last[i].text...)
	}
	return append(text, '}')
}

func (w *headerWriter) rewrite(index int) {
	word, last := &w.router.Words[index], &w.last[index]
	text := appendKey(last.text[:0], word.Name)
	isZero := last.point == geom.Point{} && last.number == 0
	switch {
	case isZero && *word != routing.WordTarget && *word != routing.WordHops:
		// A word that is all zeros is left out. Most are, until a message needs them.
		text = text[:0]
	case word.IsPoint():
		text = append(w.grid.AppendPoint(append(text, '['), last.point), ']')
	case word.Kind == protocol.Length:
		tenThousandths := int64(last.number) * (lengthScale / routing.LengthUnits)
		text = topology.AppendDecimal(text, tenThousandths, w.grid.Decimals+lengthDecimals)
	default:
		text = strconv.AppendUint(text, last.number, 10)
	}
	last.text = text
}

// ParseHeader reads an entry's header.
func ParseHeader(text []byte, router *routing.Router, grid topology.Grid) (e routing.Envelope, err error) {
	var fields map[string]any
	if err := json.Unmarshal(text, &fields); err != nil {
		return e, fmt.Errorf("its header cannot be read: %w", err)
	}
	for name, value := range fields {
		if !setField(&e, name, value, router, grid) {
			return e, fmt.Errorf("its header has %s: %v", name, value)
		}
	}
	return e, nil
}

func setField(e *routing.Envelope, name string, value any, router *routing.Router, grid topology.Grid) (isValid bool) {
	switch value := value.(type) {
	case string:
		mode := slices.Index(router.Modes, value)
		e.Mode = uint8(mode)
		return name == "mode" && mode >= 0
	case bool:
		bit := slices.Index(router.Flags, name)
		if bit >= 0 {
			e.Set(1<<bit, value)
		}
		return bit >= 0
	}
	at := slices.IndexFunc(router.Words, func(word routing.Word) bool { return word.Name == name })
	if at < 0 {
		return false
	}
	if word := &router.Words[at]; !word.IsPoint() {
		return setNumber(e.Number(word), value, word.Kind == protocol.Length, grid)
	}
	pair, _ := value.([]any)
	if len(pair) != 2 {
		return false
	}
	x, xIsNumber := pair[0].(float64)
	y, yIsNumber := pair[1].(float64)
	// A user's router may keep any two numbers in a point, also those that lie off the grid.
	x, y = math.Round(grid.Steps(x))-float64(grid.OriginX), math.Round(grid.Steps(y))-float64(grid.OriginY)
	*e.Point(&router.Words[at]) = geom.Point{X: int32(x), Y: int32(y)}
	return xIsNumber && yIsNumber && min(x, y) >= math.MinInt32 && max(x, y) <= math.MaxInt32
}

func setNumber(target *uint64, value any, isLength bool, grid topology.Grid) (isValid bool) {
	number, isNumber := value.(float64)
	if isLength {
		number = grid.Steps(number) * routing.LengthUnits
	}
	if !isNumber || !(number >= 0 && number < 1<<40) {
		return false
	}
	*target = uint64(number + 0.5)
	return true
}
