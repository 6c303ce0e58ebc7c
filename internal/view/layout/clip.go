package layout

// Clip shortens a user's text to so many characters, and shows that it did.
func Clip(text string, most int) string {
	count := 0
	for at := range text {
		if count++; count > most {
			return text[:at] + "…"
		}
	}
	return text
}

// ClipID is Clip for an id. It takes out the middle, as long ids tend to start alike and to end in a serial number.
func ClipID(id string, most int) string {
	if len(id) <= most {
		return id
	}
	letters := []rune(id)
	if len(letters) <= most {
		return id
	}
	return string(letters[:most/2]) + "…" + string(letters[len(letters)-most/2:])
}

// ClipApart is ClipID for two ids that must not come to look alike.
func ClipApart(a, b string, most int) (shortA, shortB string) {
	shortA, shortB = ClipID(a, most), ClipID(b, most)
	if shortA != shortB || a == b {
		return shortA, shortB
	}
	lettersA, lettersB, shared := []rune(a), []rune(b), 0
	for shared < min(len(lettersA), len(lettersB)) && lettersA[shared] == lettersB[shared] {
		shared++
	}
	from := shared - most/2
	return "…" + Clip(string(lettersA[from:]), most), "…" + Clip(string(lettersB[from:]), most)
}
