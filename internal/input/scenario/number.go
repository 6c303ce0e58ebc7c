package scenario

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Numbers are read from their text, since yaml.v3 would take 2.7 as 2 and 010 as 8.
var (
	decimalNumber = regexp.MustCompile("^" + amountPattern + "$")
	otherBase     = regexp.MustCompile(`^0(x[[:xdigit:]]+|o[0-7]+)$`)
	dottedGroup   = regexp.MustCompile(`^[1-9]\d{0,2}\.000$`)
	commaNumber   = regexp.MustCompile(`^[-+]?[\d.]+,\d`)
	timePart      = regexp.MustCompile("^" + timePartPattern)
)

const amountPattern = `[-+]?(?:\d+(?:_\d+)*(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d{1,3})?`

const timePartPattern = `(\d+(?:_\d+)*(?:\.\d*)?|\.\d+) ?(ns|us|µs|μs|ms|s|min|m|h|d|y) ?`

// maxNumberLength keeps exact arithmetic on a typed number cheap.
const maxNumberLength = 400

// errMismatch is a wrong value about which there is no more to say than what was expected.
var errMismatch = errors.New("wrong value")

var (
	errTooLarge = errors.New("it is too large")
	// Simply dropping the suffix of 10k or 2km would give another value.
	errNoUnit = errors.New("this key takes no unit or suffix, so convert the value to a plain number")
)

func checkNumber(text string) error {
	switch {
	case len(text) > maxNumberLength:
		return errMismatch
	case decimalNumber.MatchString(text):
		return nil
	case commaNumber.MatchString(text):
		return errors.New("write numbers without commas, as in 1.5 and 1000")
	case strings.HasPrefix(text, "−"), strings.HasPrefix(text, "–"):
		return errors.New("its first character is a typographic dash: type a plain minus, -")
	case amountAndUnit.MatchString(text):
		return errNoUnit
	}
	return errMismatch
}

// inDecimal rewrites the 0x1F and 0o17 of YAML 1.2, and leaves any other text.
func inDecimal(text string) string {
	if !strings.HasPrefix(text, "0") || len(text) > maxNumberLength || !otherBase.MatchString(text) {
		return text
	}
	value, _ := new(big.Int).SetString(text, 0) // the pattern has checked it
	return value.String()
}

func parseFloat(text string) (float64, error) {
	text = inDecimal(text)
	if err := checkNumber(text); err != nil {
		return 0, err
	}
	value, err := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64)
	if err != nil {
		return 0, errTooLarge
	}
	if value == 0 {
		return 0, nil // not -0
	}
	return value, nil
}

// parseWhole reads 1000000, 1_000_000 and 1e6 alike, and exactly.
func parseWhole(text string) (*big.Int, error) {
	text = inDecimal(text)
	if err := checkNumber(text); err != nil {
		return nil, err
	}
	if dottedGroup.MatchString(text) {
		return nil, fmt.Errorf("write %s or %s", text[:len(text)-4], strings.ReplaceAll(text, ".", ""))
	}
	value, ok := new(big.Rat).SetString(strings.ReplaceAll(text, "_", ""))
	if !ok || !value.IsInt() {
		return nil, errMismatch
	}
	return value.Num(), nil
}

var timeUnits = map[string]time.Duration{
	"ns": time.Nanosecond, "us": time.Microsecond, "µs": time.Microsecond, "μs": time.Microsecond,
	"ms": time.Millisecond, "s": time.Second, "m": time.Minute, "min": time.Minute, "h": time.Hour, "d": day, "y": year,
}

// parseTime reads a sum of parts such as 1d12h or 1.5s, exactly.
func parseTime(text string) (time.Duration, error) {
	if text == "" || len(text) > maxNumberLength {
		return 0, errMismatch
	}
	if text[0] == '-' {
		return 0, errors.New("a time cannot be negative")
	}
	if bare, err := parseFloat(text); err == nil {
		if bare == 0 {
			return 0, nil
		}
		return 0, fmt.Errorf("add a unit, as in %ss for seconds", formatFloat(bare))
	}
	total := new(big.Rat)
	for rest := text; rest != ""; {
		part := timePart.FindStringSubmatch(rest)
		if part == nil {
			return 0, errors.New("the units are ns, us, ms, s, m, h, d and y")
		}
		amount, ok := new(big.Rat).SetString(strings.ReplaceAll(part[1], "_", ""))
		if !ok {
			return 0, errMismatch
		}
		total.Add(total, amount.Mul(amount, big.NewRat(int64(timeUnits[part[2]]), 1)))
		rest = rest[len(part[0]):]
	}
	if total.Cmp(big.NewRat(int64(MaxTime), 1)) > 0 {
		return 0, fmt.Errorf("the limit for a time is %s", maxTimeText)
	}
	if !total.IsInt() {
		return 0, errors.New("simulated time counts whole nanoseconds")
	}
	return time.Duration(total.Num().Int64()), nil
}

// formatTime writes 1d12h where Duration.String would write 36h0m0s.
func formatTime(t time.Duration) string {
	if t == 0 {
		return "0"
	}
	text := ""
	for _, unit := range []string{"d", "h", "m"} {
		if size := timeUnits[unit]; t >= size {
			text += strconv.FormatInt(int64(t/size), 10) + unit
			t %= size
		}
	}
	if t != 0 {
		text += strings.Replace(t.String(), "µ", "u", 1)
	}
	return text
}

// formatFloat returns the shortest text that reads back as the same value, in plain decimals where that is short.
func formatFloat(value float64) string {
	if size := math.Abs(value); size != 0 && (size < 1e-9 || size >= 1e18) {
		return strconv.FormatFloat(value, 'e', -1, 64)
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}
