package main

import (
	"fmt"
	"strconv"
	"strings"

	"thetanet/bench/ns3"
)

// measure runs ns-3's driver, and returns the numbers that it prints for some figures.
func measure(driver, flags string, figures []figure) ([]float64, error) {
	output, err := ns3.Run(driver, strings.Fields(flags)...)
	if err != nil {
		return nil, err
	}
	values := make([]float64, len(figures))
	for i, f := range figures {
		if values[i], err = firstNumber(output, f.key); err != nil {
			return nil, fmt.Errorf("%s %s: %w", driver, flags, err)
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
