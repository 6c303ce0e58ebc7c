package planner

import (
	"fmt"
	"maps"
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/input/loader"
	"thetanet/internal/input/scenario"
	"thetanet/internal/topology"
)

// adoptMainsSites moves the ids of sites from radio.mains, which names only nodes in a plan's scenario, to
// plan.sites.mains, where a later plan finds them again. An id that a node has too means the node.
func (j *Job) adoptMainsSites() error {
	s := j.scenario
	ids := lists.Map(j.siting.SiteIDs, tableID)
	isSite := func(name string) bool { return name != "" && slices.Contains(ids, tableID(name)) }
	isOnlySite := func(name string) bool {
		return isSite(name) && !scenario.IsGroup(name) && j.base.Lookup(name) == topology.NoNode
	}
	for _, name := range s.Plan.Sites.Mains {
		if !isSite(name) {
			return s.Errorf("plan.sites.mains", "no site has the id %q; fix or remove it", format.Shorten(name))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(s.Radio.Nodes)) {
		if isOnlySite(name) {
			return s.Errorf("radio.nodes", "%q is one of plan.sites, and all new relays have the same radio; "+
				"use radio.nodes.relays, or make it your own relay, in relays.list", format.Shorten(name))
		}
	}
	if named := lists.Filter(s.Radio.Mains, isOnlySite); len(named) > 0 {
		s.Plan.Sites.Mains = lists.Distinct(slices.Concat(s.Plan.Sites.Mains, named))
		s.Radio.Mains = slices.DeleteFunc(slices.Clone(s.Radio.Mains), isOnlySite)
	}
	named := lists.Map(s.Plan.Sites.Mains, tableID)
	for i, site := range j.scene.Sites {
		if slices.Contains(named, tableID(site.ID)) {
			j.siting.Sites[i].IsMains = true
		}
	}
	return nil
}

func (j *Job) hasMainsSites() bool {
	return slices.ContainsFunc(j.siting.Sites, func(site loader.SiteDetails) bool { return site.IsMains })
}

func (j *Job) isOnMainsSite(r relay) bool { return j.sites.details[j.base.Grid.Snap(r.At)].IsMains }

func (j *Job) isMains(r relay) bool {
	return j.isOnMainsSite(r) || slices.Contains(j.scenario.Radio.Mains, scenario.GroupRelays) ||
		j.scenario.AreForwardersOnMains()
}

// mainsWith returns radio.mains for a plan's scenario. The ideal radio has no batteries.
func (j *Job) mainsWith(relays []relay) []string {
	mains := slices.Clone(j.scenario.Radio.Mains)
	for _, r := range relays {
		if j.isOnMainsSite(r) && !j.isIdeal() {
			mains = append(mains, r.ID)
		}
	}
	return mains
}

// mainsRelays returns nil unless some site has mains power.
func (j *Job) mainsRelays(relays []relay) *[]string {
	if !j.hasMainsSites() {
		return nil
	}
	ids := lists.Map(lists.Filter(relays, j.isMains), func(r relay) string { return r.ID })
	return new(append([]string{}, ids...))
}

func (a *Answer) power() string {
	switch {
	case a.MainsRelays == nil || a.Relays == 0:
		return ""
	case len(*a.MainsRelays) == 0:
		return "No new relay is on a mains-powered site."
	}
	verb := "are"
	if len(*a.MainsRelays) == 1 {
		verb = "is"
	}
	return fmt.Sprintf("%s of %s %s mains-powered: %s.", format.Count(len(*a.MainsRelays)),
		format.Counted(a.Relays, "new relay"), verb, someOf(*a.MainsRelays))
}
