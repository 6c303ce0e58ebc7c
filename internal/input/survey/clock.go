package survey

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"thetanet/internal/base/format"
	"thetanet/internal/input/table"
)

// clock reads a column of times. It returns them as durations since 1970 until they are rebased.
type clock struct {
	heading string
	// unit is the seconds in one of the column's numbers, or 0 if its heading does not say.
	unit float64

	start    time.Duration
	hasStart bool
	// These say in what forms times have occurred.
	hasDates, hasNumbers, hasTimesOfDay bool
	// mayCountDays is set where a number may be a spreadsheet's date. The first time decides countsDays.
	mayCountDays, countsDays bool
	// firstDate is the first cell of a column of dates beside the times.
	firstDate string

	// Many consecutive rows share a time.
	lastText, lastDate string
	last               time.Duration
}

const day = 24 * time.Hour

// timeUnits has the seconds in each unit, by its spellings.
var timeUnits = table.BySpelling(map[float64]string{
	1e-9:  "ns nsec nanos nanosecond nanoseconds",
	1e-6:  "us µs μs usec micros microsecond microseconds",
	1e-3:  "ms msec msecs millis millisec millisecond milliseconds",
	1:     "s sec secs second seconds",
	60:    "min mins minute minutes",
	3600:  "h hr hrs hour hours",
	86400: "d day days",
})

// newClock takes the unit from a heading such as "time (ms)", "time_ms" or "timeMs".
func newClock(heading string) clock {
	c := clock{heading: heading, mayCountDays: strings.Contains(strings.ToLower(heading), "date")}
	words := format.Words(heading)
	for _, stem := range timeStems {
		if rest, found := strings.CutPrefix(strings.Join(words, ""), stem); found {
			words = append(words, rest)
		}
	}
	for _, word := range words {
		c.unit = cmp.Or(c.unit, timeUnits[word])
	}
	if hasWord(heading, "of") && c.unit == day.Seconds() { // as in "time of day"
		c.unit = 0
	}
	return c
}

// unknownUnit returns a part of the heading that may be a unit which was not applied, or "".
func (c *clock) unknownUnit() string {
	harmless := strings.Fields("in utc gmt unix epoch posix elapsed relative since from start local")
	_, bracket := cutBracket(c.heading)
	unknown := slices.DeleteFunc(format.Words(bracket), func(word string) bool {
		return timeUnits[word] != 0 || slices.Contains(harmless, word) || word == "1970"
	})
	if words := format.Words(c.heading); len(words) == 2 && words[1] == "m" {
		unknown = words[1:]
	}
	if !c.hasNumbers || c.countsDays {
		return ""
	}
	return strings.Join(unknown, " ")
}

var dateLayouts = []string{
	"2006-1-2 15:04:05Z07:00", "2006-1-2 15:04:05Z0700", "2006-1-2 15:04:05 Z07:00", "2006-1-2 15:04:05",
	"2006-1-2 15:04Z07:00", "2006-1-2 15:04", "2006-1-2 15.04.05", "2006-1-2", "20060102 150405Z07:00",
	"20060102 150405", "2.1.2006 15:04:05", "2.1.2006 15:04", "2.1.2006", "2 Jan 2006 15:04:05",
	"2-Jan-2006 15:04:05", "Jan 2, 2006 15:04:05",
}

var dateSeparators = strings.NewReplacer(" UTC", "", "T", " ", "_", " ", "/", "-")

// parseDate refuses 01/02/2024, which is ambiguous. A date with no zone is in UTC.
func parseDate(text string) (time.Duration, bool) {
	text = dateSeparators.Replace(text)
	for _, layout := range dateLayouts {
		if date, err := time.Parse(layout, text); err == nil && date.Year() >= 1970 && date.Year() < 2200 {
			return time.Duration(date.UnixNano()), true
		}
	}
	return 0, false
}

// read takes the date from a column of its own, which may be empty, if the time is a time of day.
func (c *clock) read(text, date string) (time.Duration, error) {
	if text == c.lastText && date == c.lastDate && text != "" {
		return c.last, nil
	}
	at, err := c.parse(text, date)
	if err == nil {
		c.lastText, c.lastDate = text, date
		c.last = at
	}
	return at, err
}

func (c *clock) parse(text, date string) (time.Duration, error) {
	if at, ok := c.parseNumber(text); ok {
		return at, nil
	}
	if at, ok := parseDate(text); ok {
		c.hasDates = true
		return at, nil
	}
	at, ok := c.parseTimeOfDay(text)
	if !ok {
		return 0, fmt.Errorf("%q is not a time; write it as 2024-03-31 14:05:00 or in seconds", format.Shorten(text))
	}
	midnight, err := c.midnightOf(date)
	if err != nil {
		return 0, err
	}
	return midnight + at, nil
}

// midnightOf need not understand a date that every row shares.
func (c *clock) midnightOf(date string) (time.Duration, error) {
	c.firstDate = cmp.Or(c.firstDate, date)
	_, isFirstValid := parseDate(c.firstDate)
	if !isFirstValid && (date == c.firstDate || date == "") {
		c.hasTimesOfDay = true
		return 0, nil
	}
	midnight, isValid := parseDate(date)
	if !isValid || !isFirstValid {
		return 0, fmt.Errorf("the dates %q and %q cannot be put in order; write them as 2024-03-31",
			format.Shorten(c.firstDate), format.Shorten(date))
	}
	c.hasDates = true
	return midnight.Truncate(day), nil
}

var timeOfDay = regexp.MustCompile(`^(?i)(\d{1,5}):([0-5]\d)(?::([0-5]\d))?(?:[.,](\d+))?\s*([ap]m)?$`)

// parseTimeOfDay also reads an elapsed time, such as 26:30:00.
func (c *clock) parseTimeOfDay(text string) (time.Duration, bool) {
	parts := timeOfDay.FindStringSubmatch(text)
	if parts == nil {
		return 0, false
	}
	hms, fraction := parts[1:4], parts[4]
	if hms[2] == "" && (fraction != "" || hasWord(c.heading, "ss") && !hasWord(c.heading, "h", "hh")) {
		hms = []string{"0", hms[0], hms[1]}
	}
	hour, _ := strconv.Atoi(hms[0])
	switch strings.ToLower(parts[5]) {
	case "am":
		hour %= 12
	case "pm":
		hour = hour%12 + 12
	}
	at, err := time.ParseDuration(fmt.Sprintf("%dh%sm0%s.%s0s", hour, hms[1], hms[2], fraction))
	return at, err == nil
}

func (c *clock) parseNumber(text string) (time.Duration, bool) {
	const (
		firstSerial, lastSerial, serialOf1970 = 30_000, 70_000, 25_569 // a spreadsheet's dates count days
		minMilliseconds, maxSeconds           = 1e11, 7e9              // since 1970
	)
	digits := strings.TrimRight(text, "abcdefghijklmnopqrstuvwxyzµμ")
	ownUnit := timeUnits[text[len(digits):]]
	value, ok := decimalOrGrouped(strings.TrimSpace(digits))
	if !ok || value < 0 || ownUnit == 0 && digits != text {
		return 0, false
	}
	unit := cmp.Or(ownUnit, c.unit, 1)
	if c.lastText == "" {
		c.countsDays = c.mayCountDays && cmp.Or(ownUnit, c.unit) == 0 && value > firstSerial && value < lastSerial
	}
	if c.countsDays {
		value = math.Round((value-serialOf1970)*864_000) / 10 // text rounds the days
	}
	// So large a number is a Unix time in milliseconds, microseconds or nanoseconds.
	for unit == 1 && value > minMilliseconds {
		value /= 1000
	}
	value *= unit
	c.hasNumbers = c.hasNumbers || ownUnit == 0
	return time.Duration(math.Round(value*1e6)) * time.Microsecond, value >= 0 && value < maxSeconds
}

// decimalOrGrouped also reads 1,200,000, whose separators cannot be decimal.
func decimalOrGrouped(text string) (float64, bool) {
	if value, ok := table.Decimal(text); ok {
		return value, true
	}
	return table.Whole(text)
}

// unwrapMidnights adds a day to a link's times of day wherever they fall back by over half of one.
// It reports whether any did.
func unwrapMidnights(rows []Row) (hasPassed bool) {
	latest := map[[3]int32]time.Duration{}
	for i := range rows {
		row := &rows[i]
		previous, isKnown := latest[sameLink(row)]
		if !isKnown {
			previous = rows[0].At
		}
		for row.At < previous-day/2 {
			row.At += day
			hasPassed = true
		}
		latest[sameLink(row)] = row.At
	}
	return hasPassed
}

// rebase counts the rows' times from the stated start, or else from the earliest.
func (c *clock) rebase(rows []Row) {
	if !c.hasStart || !c.hasDates {
		c.start = math.MaxInt64
		for _, row := range rows {
			c.start = min(c.start, row.At)
		}
	}
	for i := range rows {
		rows[i].At = max(0, rows[i].At-c.start)
	}
}
