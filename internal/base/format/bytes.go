package format

// Bytes gives a size in decimal units, such as 13.0 TB.
func Bytes(bytes float64) string {
	units := []string{"B", "kB", "MB", "GB", "TB", "PB"}
	for len(units) > 1 && bytes >= 999.5 {
		bytes /= 1000
		units = units[1:]
	}
	return Number(bytes) + " " + units[0]
}
