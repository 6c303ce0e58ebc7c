package layout

import "unicode/utf8"

// Clip shortens a user's text to a limit in characters, and marks the cut.
func Clip(text string, limit int) string {
	count := 0
	for at := range text {
		count++
		if count > limit {
			return text[:at] + "…"
		}
	}
	return text
}

// ClipID is Clip for an id. It removes the middle, as long ids tend to start alike and to end in a serial number.
func ClipID(id string, limit int) string {
	if utf8.RuneCountInString(id) <= limit {
		return id
	}
	letters := []rune(id)
	return string(letters[:limit/2]) + "…" + string(letters[len(letters)-limit/2:])
}

// ClipDistinct is ClipID for two ids that must not look the same afterwards.
func ClipDistinct(a, b string, limit int) (shortA, shortB string) {
	shortA, shortB = ClipID(a, limit), ClipID(b, limit)
	if shortA != shortB || a == b {
		return shortA, shortB
	}
	lettersA, lettersB := []rune(a), []rune(b)
	shared := 0
	for shared < min(len(lettersA), len(lettersB)) && lettersA[shared] == lettersB[shared] {
		shared++
	}
	from := shared - limit/2
	return "…" + Clip(string(lettersA[from:]), limit), "…" + Clip(string(lettersB[from:]), limit)
}
