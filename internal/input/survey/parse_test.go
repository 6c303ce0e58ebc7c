package survey

import "thetanet/internal/input/table"

// Parse is Read for bytes in memory.
func Parse(data []byte, options Options) (*Survey, error) {
	return read(func(o table.Options) (*table.Table, error) { return table.Parse(data, o) }, options)
}
