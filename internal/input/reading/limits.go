package reading

import "fmt"

// The limits on the structure of a file. Each is checked before the memory that it guards is allocated.
const (
	MaxNesting    = 64      // of JSON, XML and WKT
	MaxProperties = 100_000 // of a feature, or columns of a table
)

// The errors for those limits.
var (
	ErrNesting    = fmt.Errorf("nested deeper than the limit of %d levels; export the file again", MaxNesting)
	ErrProperties = fmt.Errorf("more than the limit of %d properties or columns; drop those that are not needed",
		MaxProperties)
)

// TooMany is the error for any other limit.
func TooMany(limit int, what string) error {
	return fmt.Errorf("more than the limit of %d %s; export a smaller part", limit, what)
}
