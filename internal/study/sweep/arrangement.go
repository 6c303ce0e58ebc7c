package sweep

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/view/chart"
)

// Figures is the user's choice of how a sweep is drawn. Whatever is empty is chosen to suit the settings.
type Figures struct {
	// X and Colour are varied keys. Colour may be NoColour.
	X      string `json:"x,omitempty"`
	Colour string `json:"colour,omitempty"`
	// Baseline is the value that the others are compared with: of Colour, or without one, of X.
	Baseline string `json:"baseline,omitempty"`
	// Titles are by key, and Names by key and then by the label of a value.
	Titles map[string]string            `json:"titles,omitempty"`
	Names  map[string]map[string]string `json:"names,omitempty"`
}

// NoColour asks for one curve in each panel.
const NoColour = "none"

// Choose replaces the choices that are given, for as long as the manifest is in memory.
// Its errors are faults of those, and start with the name of one.
func (m *Manifest) Choose(x, colour, baseline string) error {
	stored := &m.Figures
	if x != "" && x == stored.Colour || colour != "" && colour == stored.X {
		stored.X, stored.Colour = "", ""
	}
	if x != "" || colour != "" {
		stored.Baseline = "" // it may be a value of another key
	}
	stored.X, stored.Colour = cmp.Or(x, stored.X), cmp.Or(colour, stored.Colour)
	stored.Baseline = cmp.Or(baseline, stored.Baseline)
	_, err := m.arrange()
	return err
}

// choiceError is a fault in one field of Figures.
type choiceError struct{ name, cause string }

func (e *choiceError) Error() string { return e.name + ": " + e.cause }

// arrangement is how the settings lie in every figure: one key along x, one by colour, and the rest as panels.
type arrangement struct {
	factors []*factor
	// A key that nothing is left for is a factor of one value.
	x, colour *factor
	panels    []*factor
	// compared is the key whose values are set against one of them, the baseline.
	compared *factor
	baseline int
}

func (m *Manifest) arrange() (*arrangement, error) {
	a := &arrangement{factors: m.factors()}
	var err error
	if a.x, err = a.chosen("x", m.Figures.X); err != nil {
		return nil, err
	}
	if m.Figures.Colour == NoColour {
		a.colour = m.constant("")
	} else if a.colour, err = a.chosen("colour", m.Figures.Colour); err != nil {
		return nil, err
	}
	switch {
	case a.colour != nil && a.colour == a.x:
		return nil, &choiceError{"colour", a.x.key + " is already along x; choose another key, or " + NoColour}
	case a.colour != nil && !fitsColours(a.colour):
		return nil, &choiceError{"colour", fmt.Sprintf("%s has %d values, and %d colours can be told apart; put it along x",
			a.colour.key, len(a.colour.labels), chart.DistinctStyles)}
	}
	if a.x == nil {
		a.x = cmp.Or(a.best(suitsX), m.constant(m.Name))
	}
	if a.colour == nil {
		a.colour = cmp.Or(a.best(suitsColour), m.constant(""))
	}
	a.panels = a.unplaced()
	a.compared = a.colour
	if len(a.colour.labels) == 1 {
		a.compared = a.x
	}
	return a, a.findBaseline(m.Figures.Baseline)
}

func (m *Manifest) constant(name string) *factor {
	return &factor{labels: []string{name}, names: []string{name}, of: make([]int, len(m.Settings))}
}

func (a *arrangement) chosen(choice, key string) (*factor, error) {
	var keys []string
	for _, f := range a.factors {
		if f.key == key {
			return f, nil
		}
		keys = append(keys, f.key)
	}
	switch {
	case key == "":
		return nil, nil
	case len(keys) == 0:
		return nil, &choiceError{choice, "the sweep varies no key; remove this"}
	}
	varied := format.Text(strings.Join(keys, ", "))
	return nil, &choiceError{choice, fmt.Sprintf("the sweep does not vary %q; choose from %s", key, varied)}
}

func (a *arrangement) findBaseline(value string) error {
	if value == "" {
		return nil
	}
	f := a.compared
	a.baseline = slices.Index(f.labels, value)
	if a.baseline < 0 {
		a.baseline = slices.Index(f.names, value)
	}
	switch {
	case f.key == "":
		return &choiceError{"baseline", "the sweep varies no key; remove this"}
	case a.baseline < 0:
		return &choiceError{"baseline", fmt.Sprintf("%q is no value of %s, the key that the figures compare; choose from %s",
			value, f.key, format.Text(someOf(f.labels, "; ")))}
	}
	return nil
}

// unplaced lists the keys that tell settings apart, and are neither along x nor by colour.
func (a *arrangement) unplaced() []*factor {
	return slices.DeleteFunc(slices.Clone(a.factors), func(f *factor) bool {
		return f == a.x || f == a.colour || len(f.labels) == 1
	})
}

// best gives the first unplaced key with the highest score above 0, or nil.
func (a *arrangement) best(score func(*factor) int) (best *factor) {
	highest := 0
	for _, f := range a.unplaced() {
		if score(f) > highest {
			best, highest = f, score(f)
		}
	}
	return best
}

func fitsColours(f *factor) bool { return len(f.labels) <= chart.DistinctStyles }

// suitsX prefers numbers, then many values, and leaves the routers to the colours.
func suitsX(f *factor) int {
	switch {
	case f.isRouter() && fitsColours(f):
		return 1
	case f.isNumeric():
		return 1<<30 + len(f.labels)
	}
	return len(f.labels)
}

// suitsColour prefers the routers, then names.
func suitsColour(f *factor) int {
	switch {
	case !fitsColours(f):
		return 0
	case f.isRouter():
		return 3
	case !f.isNumeric():
		return 2
	}
	return 1
}
