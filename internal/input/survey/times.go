package survey

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"thetanet/internal/base/format"
)

// ambiguousNumber matches 600,000 and 600.000, whose separator may be decimal or may group thousands.
var ambiguousNumber = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)

// separatorEvidence finds out which, from the table's other numbers.
type separatorEvidence struct {
	// rows lists those whose time could be read either way, and example is one such time.
	rows    []int32
	example string
	// decimals holds the separators that were met where they cannot group.
	decimals string
}

func (e *separatorEvidence) note(text string) {
	at := strings.LastIndexAny(text, ".,")
	if at < 0 || strings.Contains(e.decimals, text[at:at+1]) {
		return
	}
	if isNumber(text) && !ambiguousNumber.MatchString(strings.TrimPrefix(text, "-")) &&
		strings.Count(text, text[at:at+1]) == 1 {
		e.decimals += text[at : at+1]
	}
}

// readTime keeps the first error for later, as it matters only to a replay of links that repeat.
func (r *reader) readTime(cells []string, row *Row, place func() string) {
	if !r.isTimed() {
		return
	}
	text := cell(cells, r.time)
	var err error
	if row.At, err = r.clock.read(text, cell(cells, r.date)); err != nil {
		r.timeErr = fmt.Errorf("%s: %w, or set time to none in %s", place(), err, r.options.ColumnsKey)
	}
	if len(text) <= len("600,000") && ambiguousNumber.MatchString(text) {
		r.separators.rows = append(r.separators.rows, int32(len(r.Rows)))
		r.separators.example = text
	}
	if r.separators.decimals == "" {
		for _, column := range []int{r.time, r.pdr, r.loss, r.rssi} {
			r.separators.note(cell(cells, column))
		}
	}
}

// resolveTimes checks the column of times as a whole.
func (r *reader) resolveTimes() error {
	if r.isTimed() {
		r.resolveSeparators()
		isElapsed := slices.ContainsFunc(r.Rows, func(row Row) bool { return row.At >= day })
		if r.clock.hasTimesOfDay && !isElapsed && unwrapMidnights(r.Rows) {
			r.warn("its times of day fall back by over 12 hours, which is taken as passing midnight; if it is not, " +
				"add a column of dates")
		}
		if unit := r.clock.unknownUnit(); unit != "" && r.hasRepeats() {
			r.warn("%q in the header %q is not a known unit, and is not applied; write the times in ms, s, "+
				"min or h, and say so there", format.Shorten(unit), format.Shorten(r.clock.heading))
		}
	}
	r.clock.rebase(r.Rows)
	return nil
}

// resolveSeparators takes a separator to group thousands if the table's decimal separator is the other one.
func (r *reader) resolveSeparators() {
	if len(r.separators.rows) == 0 {
		return
	}
	separator := strings.Trim(r.separators.example, "0123456789")
	// A packet log often has seconds to three decimals. A trace's rounds are seldom timed so finely.
	isLog := r.sequence >= 0 || !r.hasPDR()
	isUsualDecimal := separator == "." && isLog && (r.clock.unit == 0 || r.clock.unit >= 1)
	switch {
	case strings.Contains(r.separators.decimals, separator):
	case r.separators.decimals != "":
		for _, i := range r.separators.rows {
			r.Rows[i].At *= 1000
		}
	case !isUsualDecimal && r.hasRepeats():
		r.warn("the separator in a time such as %s is read as decimal; if it groups thousands, remove it",
			r.separators.example)
	}
}
