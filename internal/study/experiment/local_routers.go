package experiment

import (
	"fmt"
	"slices"
	"strings"

	"thetanet/internal/routing"
)

// LocalRouters lists the deterministic 1-local routers of the Θ6 graph, which the lower bound is about.
func LocalRouters() []string {
	return slices.DeleteFunc(routing.Names(), func(name string) bool { return exemption(name) != "" })
}

// exemption says why the lower bound does not cover a router, or is empty if it does.
func exemption(name string) string {
	switch algorithm := routing.Find(name); {
	case algorithm == nil:
		return "there is no such router"
	case algorithm.IsProtocol():
		return "it is a protocol, whose nodes have state"
	case algorithm.Own.NeedsSinks:
		return "it carries only traffic to sinks"
	case algorithm.Own.Router != nil:
		return "" // its contract makes it 1-local, and its code is not run until it is asked for
	}
	switch design := routing.New(name, routing.Config{}, func() routing.Atlas { return nil }); {
	case design.Needs != "":
		return "it is not 1-local, as a node must know " + design.Needs
	case design.Floods:
		return "it broadcasts copies, so it has no one path"
	case design.Headerless:
		return "it sends straight to the destination, and follows no links"
	}
	return ""
}

func checkRouter(name string) error {
	if reason := exemption(name); reason != "" {
		return fmt.Errorf("--router %q: %s; the lower bound covers %s", name, reason, strings.Join(LocalRouters(), ", "))
	}
	return nil
}
