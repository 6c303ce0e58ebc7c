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
