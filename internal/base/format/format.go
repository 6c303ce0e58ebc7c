// Package format writes numbers, times and users' names for people to read. It
// knows nothing of what they measure.
package format

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Count groups the digits of a whole number in threes.
func Count[T int | int64 | uint64](n T) string {
	digits := strconv.FormatInt(int64(n), 10)
	for at := len(digits) - 3; at > 0 && digits[at-1] != '-'; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// Counted is a count with its noun, which takes an s in the plural.
func Counted[T int | int64 | uint64](n T, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "ss"):
		noun += "es"
	default:
		noun += "s"
	}
	return Count(n) + " " + noun
}

// Number gives three significant digits, or all of a large number's whole digits.
func Number(v float64) string {
	if size := math.Abs(v); size < 99.95 && size > 0 {
		return strconv.FormatFloat(v, 'f', 2-int(math.Floor(math.Log10(size))), 64)
	}
	return Count(int64(math.Round(v)))
}

// Bytes gives a size in decimal units, such as 13.0 TB.
func Bytes(bytes float64) string {
	units := []string{"B", "kB", "MB", "GB", "TB", "PB"}
	for len(units) > 1 && bytes >= 999.5 {
		bytes /= 1000
		units = units[1:]
	}
	return Number(bytes) + " " + units[0]
}

// Percent never rounds a part up to the whole.
func Percent(part, whole uint64) string {
	if part == whole {
		return "100%"
	}
	return fmt.Sprintf("%.2f%%", math.Floor(1e4*float64(part)/float64(whole))/100)
}

// Text quotes a user's text if a terminal could take part of it for a command.
func Text(text string) string {
	if strings.ContainsFunc(text, unicode.IsControl) {
		return strconv.Quote(text)
	}
	return text
}

// Argument quotes a word for a shell, where it needs that.
func Argument(word string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./=:,+"
	if word != "" && strings.Trim(word, plain) == "" {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// Some lists the first few names, and counts the rest.
func Some(names []string) string {
	const shown = 8
	if len(names) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
	}
	return strings.Join(names, ", ")
}

// Either writes words as "a, b or c".
func Either(words []string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}

// List joins the first ten items, which may be whole phrases, and counts the rest.
func List(items []string, separator string) string {
	const shown = 10
	if len(items) > shown {
		items = append(items[:shown:shown], "and "+Count(len(items)-shown)+" more")
	}
	return strings.Join(items, separator)
}
