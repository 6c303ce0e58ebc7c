package main

import (
	"fmt"
	"strconv"
	"strings"

	"thetanet/bench/ns3"
)

// wpan is the path of the ns-3 driver.
type wpan string

// measure runs the driver, and gives the numbers that it prints for some keys.
func (w wpan) measure(flags string, keys []string) ([]float64, error) {
	output, err := ns3.Run(string(w), strings.Fields(flags)...)
	if err != nil {
		return nil, err
	}
	values := make([]float64, len(keys))
	for i, key := range keys {
		if values[i], err = firstNumber(output, key); err != nil {
			return nil, fmt.Errorf("%s %s: %w", w, flags, err)
		}
	}
	return values, nil
}

// firstNumber reads key=1.5 or key=1.5/2/3 from a line of such fields.
func firstNumber(line, key string) (float64, error) {
	for field := range strings.FieldsSeq(line) {
		if value, found := strings.CutPrefix(field, key+"="); found {
			first, _, _ := strings.Cut(value, "/")
			return strconv.ParseFloat(first, 64)
		}
	}
	return 0, fmt.Errorf("no %s in %q", key, line)
}
