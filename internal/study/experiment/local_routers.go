package experiment

import (
	"slices"

	"thetanet/internal/routing"
)

// LocalRouters lists the deterministic 1-local routers of the Θ6 graph, which the lower bound is about.
func LocalRouters(algorithms routing.Table) []string {
	return slices.DeleteFunc(algorithms.Names(), func(name string) bool {
		return exemption(algorithms.Find(name)) != ""
	})
}

// exemption says why the lower bound does not cover a router, or is empty if it does.
func exemption(algorithm *routing.Algorithm) string {
	switch {
	case algorithm == nil:
		return "there is no such router"
	case algorithm.IsProtocol():
		return "it is a protocol, whose nodes have state"
	case algorithm.Spec.NeedsSinks:
		return "it carries only traffic to sinks"
	case algorithm.Spec.Router != nil:
		return "" // its contract makes it 1-local, and its code is not run until it is asked for
	}
	design := algorithm.NewRouter(routing.Config{}, func() routing.Atlas { return nil })
	switch {
	case design.Needs != "":
		return "it is not 1-local, as a node must know " + design.Needs
	case design.Floods:
		return "it broadcasts copies, so it has no single path"
	case design.Headerless:
		return "it sends straight to the destination, and follows no links"
	}
	return ""
}
