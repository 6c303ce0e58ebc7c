package report

// PageData lets the tests read a page back.
type PageData = pageData

// ComposeWithin makes a page under a lower cap, as reaching the real one takes a million nodes.
func ComposeWithin(dir string, maxBytes int) ([]byte, error) {
	page, _, err := composeWithin(subject{dir: dir}, fullBudget, maxBytes)
	return page, err
}

// ComposeSmall makes a page with room for only so many nodes, messages and steps.
func ComposeSmall(dir string, nodes, messages, steps int) ([]byte, error) {
	b := fullBudget
	b.nodes, b.messages, b.steps = nodes, messages, steps
	page, _, err := composeWithin(subject{dir: dir}, b, MaxBytes)
	return page, err
}

// ComposeSmallPlan makes a plan's page with room for only so many nodes, and rows in a table.
func ComposeSmallPlan(dir string, plan Plan, nodes, rows int) ([]byte, error) {
	b := fullBudget
	b.nodes, b.rows = nodes, rows
	page, _, err := composeWithin(subject{dir: dir, plan: &plan}, b, MaxBytes)
	return page, err
}
