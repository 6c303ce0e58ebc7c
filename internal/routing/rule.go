package routing

// Phase sorts the rules by what they do for a message.
type Phase string

// The phases.
const (
	Progress     Phase = "progress"
	Recovery     Phase = "recovery"
	Backtracking Phase = "backtrack"
	Lost         Phase = "lost"
)

// Rule is one reason for a decision.
type Rule struct {
	Name  string `json:"name"`
	Phase Phase  `json:"phase"`
	// Why is the reason in plain words.
	Why string `json:"why"`
	// Outcome is the reason for the loss, if the rule drops the message.
	Outcome string `json:"outcome,omitempty"`
}

// Rules holds every rule by name. Logs refer to these names, so none may go.
var Rules = map[string]*Rule{}

func newRule(name string, phase Phase, why string) *Rule {
	if Rules[name] != nil {
		panic("two rules are named " + name)
	}
	Rules[name] = &Rule{Name: name, Phase: phase, Why: why}
	return Rules[name]
}

func newDrop(name, outcome, why string) *Rule {
	rule := newRule(name, Lost, why)
	rule.Outcome = outcome
	return rule
}

// RuleRepeat is all that a repeater does.
var RuleRepeat = newRule("repeat", Progress, "a repeater passes the frame along its link, unread")
