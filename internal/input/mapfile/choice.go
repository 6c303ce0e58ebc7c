package mapfile

import (
	"maps"
	"slices"
)

// wantsProperties lets a reader save the work of decoding them.
func (c *collector) wantsProperties() bool {
	return len(c.Filter)+len(c.Exclude) > 0 || c.Property != "" || c.Survey
}

// accepts applies the filter and the exclusions. Until something passes it surveys
// what does not, so that an empty result can say what the file does hold.
func (c *collector) accepts(p properties) bool {
	passes := c.Filter.passes(p)
	if c.Survey || (!passes && c.accepted == 0) {
		c.file.Survey.add(p, c.Filter)
	}
	if !passes {
		c.rejected++
		return false
	}
	if c.excludes(p) {
		return false
	}
	c.accepted++
	return true
}

// excludes tries every property, to learn which of them never excludes anything.
func (c *collector) excludes(p properties) (isExcluded bool) {
	if len(c.excluded) < len(c.Exclude) && !c.Survey {
		c.file.Survey.add(p, c.Exclude)
	}
	for key, values := range c.Exclude {
		if !p.has(key, values) {
			continue
		}
		if c.excluded == nil {
			c.excluded = map[string]int{}
		}
		c.excluded[key]++
		isExcluded = true
	}
	return isExcluded
}

func (c *collector) warnOfIdleExclusions() {
	for _, key := range slices.Sorted(maps.Keys(c.Exclude)) {
		if c.excluded[key] == 0 {
			c.warn("%s.exclude leaves out nothing by %q: %s", c.section(), key, c.file.Survey.explain(Filter{key: nil}))
		}
	}
}
