package routing

import (
	"slices"

	"thetanet/internal/base/lists"
	"thetanet/protocol"
)

// Table is the algorithms that a scenario may name. It never changes, and its zero value holds the built-in ones.
type Table struct{ all []*Algorithm }

// BuiltIn holds no user's algorithm.
var BuiltIn = Table{}

// With adds a user's algorithms. Each replaces any of the same name, so that a later built-in one breaks no program.
func (t Table) With(added ...protocol.Algorithm) (Table, error) {
	all := t.All()
	for _, spec := range added {
		if err := checkAlgorithm(spec); err != nil {
			return t, err
		}
		algorithm := fromSpec(spec)
		algorithm.isUsers = true
		if at := indexOf(all, spec.Name); at >= 0 {
			all[at] = algorithm
		} else {
			all = append(all, algorithm)
		}
	}
	return Table{all}, nil
}

func (t Table) list() []*Algorithm {
	if t.all == nil {
		return builtIn
	}
	return t.all
}

// All lists the algorithms: the built-in ones, and then those added.
func (t Table) All() []*Algorithm { return slices.Clone(t.list()) }

// Names lists their names.
func (t Table) Names() []string {
	return lists.Map(t.list(), func(a *Algorithm) string { return a.Name })
}

// Find gives nil for a name that it does not know.
func (t Table) Find(name string) *Algorithm {
	if at := indexOf(t.list(), name); at >= 0 {
		return t.list()[at]
	}
	return nil
}

func indexOf(algorithms []*Algorithm, name string) int {
	return slices.IndexFunc(algorithms, func(a *Algorithm) bool { return a.Name == name })
}
