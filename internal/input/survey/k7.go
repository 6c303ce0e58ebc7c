package survey

import (
	"encoding/json"
	"strings"

	"thetanet/internal/input/table"
)

// readK7Header reads the line of JSON that makes a table a K7 trace. Its rows need none of it.
func (r *reader) readK7Header() {
	line := strings.TrimRight(r.table.FirstLine, ",;\t ")
	if !strings.HasPrefix(strings.TrimLeft(line, `"`), "{") {
		return
	}
	r.Format = K7
	var header map[string]any
	if err := json.Unmarshal([]byte(line), &header); err != nil {
		r.warn("line 1 is not the JSON that starts a K7 trace, so time counts from the first row")
		return
	}
	if power, isGiven := header["txpower"].(float64); isGiven {
		r.TxPower = &power
	}
	if text, isGiven := header["start_date"].(string); isGiven {
		r.clock.start, r.clock.hasStart = parseDate(text)
	}
}

// isMissingEndpoint knows how the scripts that write K7 leave out a src or a dst.
func isMissingEndpoint(id string) bool { return table.IsMissing(id) || strings.EqualFold(id, "nan") }
