package survey

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"thetanet/internal/base/format"
)

// eitherWay matches 600,000 and 600.000, whose mark may be decimal or may group thousands.
var eitherWay = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)

// markEvidence finds out which, from the table's other numbers.
type markEvidence struct {
	// rows lists those whose time could be read either way, and example is one such time.
	rows    []int32
	example string
	// decimals holds the marks that were met where they cannot group.
	decimals string
}

func (e *markEvidence) note(text string) {
	at := strings.LastIndexAny(text, ".,")
	if at < 0 || strings.Contains(e.decimals, text[at:at+1]) {
		return
	}
	if isNumber(text) && !eitherWay.MatchString(strings.TrimPrefix(text, "-")) &&
		strings.Count(text, text[at:at+1]) == 1 {
		e.decimals += text[at : at+1]
	}
}

// readTime keeps the first fault for later, as it matters only to a replay of links that repeat.
func (r *reader) readTime(cells []string, row *Row, place func() string) {
	if !r.isTimed() {
		return
	}
	text := cell(cells, r.time)
	var err error
	if row.At, err = r.clock.read(text, cell(cells, r.date)); err != nil {
		r.timeErr = fmt.Errorf("%s: %w, or set time to none in %s", place(), err, r.options.ColumnsKey)
	}
	if len(text) <= len("600,000") && eitherWay.MatchString(text) {
		r.marks.rows = append(r.marks.rows, int32(len(r.Rows)))
		r.marks.example = text
	}
	if r.marks.decimals == "" {
		for _, column := range []int{r.time, r.success, r.loss, r.rssi} {
			r.marks.note(cell(cells, column))
		}
	}
}

// settleTimes judges the column of times as a whole.
func (r *reader) settleTimes() error {
	if r.isTimed() {
		r.settleMarks()
		isElapsed := slices.ContainsFunc(r.Rows, func(row Row) bool { return row.At >= day })
		if r.clock.hasTimesOfDay && !isElapsed && passMidnights(r.Rows) {
			r.warn("its times of day fall back by over 12 hours, which is taken as passing midnight; if it is not, " +
				"add a column of dates")
		}
		if unit := r.clock.unknownUnit(); unit != "" && r.hasRepeats() {
			r.warn("%q in the header %q is not a known unit, and is not applied; write the times in ms, s, "+
				"min or h, and say so there",
				format.Shorten(unit), format.Shorten(r.clock.heading))
		}
	}
	r.clock.settle(r.Rows)
	return nil
}

// settleMarks takes a mark to group thousands if the table's decimal mark is the other one.
func (r *reader) settleMarks() {
	if len(r.marks.rows) == 0 {
		return
	}
	mark := strings.Trim(r.marks.example, "0123456789")
	// A packet log often has seconds to three decimals. A trace's rounds are seldom timed so finely.
	isLog := r.sequence >= 0 || !r.hasSuccess()
	isUsualDecimal := mark == "." && isLog && (r.clock.unit == 0 || r.clock.unit >= 1)
	switch {
	case strings.Contains(r.marks.decimals, mark):
	case r.marks.decimals != "":
		for _, i := range r.marks.rows {
			r.Rows[i].At *= 1000
		}
	case !isUsualDecimal && r.hasRepeats():
		r.warn("the mark in a time such as %s is read as decimal; if it groups thousands, remove it", r.marks.example)
	}
}
