package chart

import (
	"strings"
	"unicode"
)

// firstWideLetter is where the scripts of East Asia begin.
const firstWideLetter = 0x1100

// boldWidth is how much wider bold type is.
const boldWidth = 1.08

// textWidth is about that of a text in Helvetica of fontSize, and seldom less.
func textWidth(text string) float64 {
	hundredths := 0
	for _, letter := range text {
		switch {
		case strings.ContainsRune("fijlrt I.,:;()-/", letter):
			hundredths += 31
		case strings.ContainsRune("mwMW%—", letter) || letter >= firstWideLetter && letter != '−':
			hundredths += 100
		case unicode.IsUpper(letter):
			hundredths += 73
		default:
			hundredths += 56
		}
	}
	return float64(hundredths*fontSize) / 100
}

func widest(ticks []Tick) (width float64) {
	for _, tick := range ticks {
		width = max(width, textWidth(tick.Label))
	}
	return width
}

func widestWord(text string) (width float64) {
	for word := range strings.FieldsSeq(text) {
		width = max(width, textWidth(word))
	}
	return width
}

// wrap breaks a text into lines of some width: after a clause, else at a space, else within a word.
func wrap(text string, width float64) (lines []string) {
	for rest := []rune(strings.TrimSpace(text)); len(rest) > 0; {
		end := 1
		for end < len(rest) && textWidth(string(rest[:end+1])) <= width {
			end++
		}
		line := string(rest[:end])
		if end < len(rest) {
			withNext := string(rest[:end+1])
			clause := max(strings.LastIndex(withNext, ", "), strings.LastIndex(withNext, "; "),
				strings.LastIndex(withNext, ". "))
			if clause > len(line)/3 {
				line = withNext[:clause+1]
			} else if space := strings.LastIndexByte(withNext, ' '); space > 0 {
				line = withoutLastNumber(withNext[:space])
			}
		}
		lines = append(lines, line)
		rest = []rune(strings.TrimSpace(string(rest)[len(line):]))
	}
	return lines
}

// withoutLastNumber leaves a number for the next line, where its unit is.
func withoutLastNumber(line string) string {
	space := strings.LastIndexByte(line, ' ')
	if space > 0 && strings.Trim(line[space+1:], "−.,0123456789") == "" {
		return line[:space]
	}
	return line
}
