package survey

import (
	"fmt"
	"math"
	"strings"
	"time"

	"thetanet/internal/mapfile"
)

// clock reads a column of times. It gives them as spans since 1970 until they are settled.
type clock struct {
	start    time.Duration
	hasStart bool
	hasDates bool
	// mayCountDays is set where a number may be a spreadsheet's date. The first time decides countsDays.
	mayCountDays, countsDays bool

	// Many rows in a row share a time.
	lastText string
	last     time.Duration
}

var dateLayouts = []string{
	"2006-1-2 15:04:05Z07:00", "2006-1-2 15:04:05Z0700", "2006-1-2 15:04:05 Z07:00", "2006-1-2 15:04:05",
	"2006-1-2 15:04Z07:00", "2006-1-2 15:04", "2006-1-2 15.04.05", "2006-1-2", "20060102 150405Z07:00", "20060102 150405",
	"2.1.2006 15:04:05", "2.1.2006 15:04", "2 Jan 2006 15:04:05", "2-Jan-2006 15:04:05", "Jan 2, 2006 15:04:05",
}

var dateMarks = strings.NewReplacer(" UTC", "", "T", " ", "_", " ", "/", "-")

// parseDate refuses 01/02/2024, which is two dates. A date with no zone is in UTC.
func parseDate(text string) (time.Duration, bool) {
	text = dateMarks.Replace(text)
	for _, layout := range dateLayouts {
		if date, err := time.Parse(layout, text); err == nil && date.Year() >= 1970 && date.Year() < 2200 {
			return time.Duration(date.UnixNano()), true
		}
	}
	return 0, false
}

func (c *clock) read(text string) (time.Duration, error) {
	if text == c.lastText && text != "" {
		return c.last, nil
	}
	at, ok := c.parseSeconds(text)
	if !ok {
		at, ok = parseDate(text)
		c.hasDates = true
	}
	if !ok {
		return 0, fmt.Errorf("%q is not a time; write it as 2024-03-31 14:05:00 or in seconds", mapfile.Brief(text))
	}
	c.lastText, c.last = text, at
	return at, nil
}

func (c *clock) parseSeconds(text string) (time.Duration, bool) {
	const (
		firstSerial, lastSerial, serialOf1970 = 30_000, 70_000, 25_569 // a spreadsheet's dates count days
		leastMilliseconds, mostSeconds        = 1e11, 7e9              // since 1970
	)
	value, ok := mapfile.Decimal(text)
	if c.lastText == "" {
		c.countsDays = c.mayCountDays && value > firstSerial && value < lastSerial
	}
	switch {
	case c.countsDays:
		value = math.Round((value-serialOf1970)*864_000) / 10 // text rounds the days
	case value > leastMilliseconds:
		value /= 1000
	}
	return time.Duration(math.Round(value*1e6)) * time.Microsecond, ok && value >= 0 && value < mostSeconds
}

// settle counts the rows' times from the stated start, or else from the earliest.
func (c *clock) settle(rows []Row) {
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
