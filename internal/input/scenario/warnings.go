package scenario

import (
	"fmt"
	"reflect"
	"slices"

	"thetanet/internal/radio"
)

// Warnings names each file that was found in another place, and each key that has no
// effect or that another defeats. A key at its default asks for nothing, and is not named.
// One setting of a sweep has none, since StudyWarnings judges a key by them all.
func (s *Scenario) Warnings() []string {
	if s.origins.isSetting() {
		return nil
	}
	texts := s.moveWarnings()
	for _, idle := range s.idleKeys() {
		if idle.warning != "" {
			texts = append(texts, idle.warning)
		}
	}
	return texts
}

// WarningsWithoutPlaces gives the same warnings with no file, line or flag before them. A run
// stores these, so that its summary does not depend on how or where its scenario was written.
func (s *Scenario) WarningsWithoutPlaces() []string {
	bare := *s
	bare.origins.hidesPlaces = true
	return bare.Warnings()
}

func (s *Scenario) moveWarnings() (texts []string) {
	for _, m := range s.origins.moves {
		texts = append(texts, s.Errorf(m.key, "%s is missing, so %s is read, which has the recorded hash; "+
			"write that path here to keep it", m.from, m.to).Error())
	}
	return texts
}

// StudyWarnings gathers the warnings of a sweep's settings: each once, and none
// for a key that has effect in any of them. Its zero value is ready for use.
type StudyWarnings struct {
	moves    []string
	idle     []idleKey
	isListed map[string]bool
	isHeeded map[string]bool
}

// Add takes one setting into account.
func (w *StudyWarnings) Add(s *Scenario) {
	if w.isHeeded == nil {
		w.isListed, w.isHeeded = map[string]bool{}, map[string]bool{}
	}
	for _, move := range s.moveWarnings() {
		if !slices.Contains(w.moves, move) {
			w.moves = append(w.moves, move)
		}
	}
	isIdle := map[string]bool{}
	for _, idle := range s.idleKeys() {
		isIdle[idle.key] = true
		if idle.warning != "" && !w.isListed[idle.key] {
			w.isListed[idle.key] = true
			w.idle = append(w.idle, idle)
		}
	}
	for key := range s.origins.lines {
		if !isIdle[key] {
			w.isHeeded[key] = true
		}
	}
}

// Texts gives the warnings that hold for the sweep as a whole.
func (w *StudyWarnings) Texts() []string {
	texts := slices.Clone(w.moves)
	for _, idle := range w.idle {
		if !w.isHeeded[idle.key] || idle.skewsStudy {
			texts = append(texts, idle.warning)
		}
	}
	return texts
}

// idleKey is a key that was given, and does not do what it says. At its default it has no warning.
type idleKey struct {
	key, warning string
	// skewsStudy is set if one such setting misleads a comparison with the others.
	skewsStudy bool
}

// audit finds a scenario's idle keys. Its rules are in effects.go.
type audit struct {
	*Scenario
	defaults *Scenario
	found    []idleKey
}

func (s *Scenario) idleKeys() []idleKey {
	a := &audit{Scenario: s, defaults: fixedDefaults()}
	a.defaults.Radio.Settings = radio.Defaults(s.Radio.Model, s.Radio.Preset)
	a.defaults.Traffic.Pairs.Mode = PairsAny
	a.defaults.Failures.ForgetAfter = defaultForgetAfter(s.Radio.Model)
	a.defaults.Nodes.Inside, a.defaults.Relays.Inside = s.defaultInside(), s.defaultInside()
	a.applyRules()
	return a.found
}

// noEffect notes those of a section's keys that were given, if a condition holds. The first cause found stands.
func (a *audit) noEffect(holds bool, cause, section string, names ...string) {
	for _, name := range names {
		key := join(section, name)
		if !holds || !a.origins.given(key) || a.has(key) {
			continue
		}
		if reflect.DeepEqual(valueAt(a.Scenario, key).Interface(), valueAt(a.defaults, key).Interface()) {
			a.found = append(a.found, idleKey{key: key})
		} else {
			a.warnf(key, "has no effect %s, or remove this key", cause)
		}
	}
}

func (a *audit) has(key string) bool {
	return slices.ContainsFunc(a.found, func(idle idleKey) bool { return idle.key == key })
}

func (a *audit) warnf(key, layout string, args ...any) {
	place := a.origins.prefix(a.origins.lineOf(key), key)
	a.found = append(a.found, idleKey{key: key, warning: place + fmt.Sprintf(layout, args...)})
}

// warnAlwaysf gives a warning that a sweep repeats even if its other settings heed the key.
func (a *audit) warnAlwaysf(key, layout string, args ...any) {
	a.warnf(key, layout, args...)
	a.found[len(a.found)-1].skewsStudy = true
}

// valueAt gives the value of a dotted key, which must exist.
func valueAt(s *Scenario, key string) reflect.Value {
	f, found := fieldAt(key)
	if !found {
		panic("scenario: there is no key " + key)
	}
	return reflect.ValueOf(s).Elem().FieldByIndex(f.index)
}
