// Package outcome owns the words for how a message ends, which runs write and their readers know.
package outcome

// The outcomes that the simulation itself gives. Routers' rules give the others.
const (
	Delivered   = "delivered"
	Unreachable = "unreachable"
	NoAck       = "no_ack"
	ChannelBusy = "channel_busy"
	QueueFull   = "queue_full"
	NodeDown    = "node_down"
	SourceDown  = "source_down"
	// NotReceived is a frame that its sender took for sent: it asked for no ACK, or heard another's.
	NotReceived = "not_received"
	// CacheFull is a flood that died out where nodes had too many newer ones to remember.
	CacheFull = "cache_full"
	// LinkDown replaces a router's reason when the pair is connected, but a forgotten link was in the way.
	LinkDown = "link_down"
	// Stuck replaces it when the pair is connected, and the router just found no way.
	Stuck       = "stuck"
	Unfinished  = "unfinished"
	Interrupted = "interrupted"
)

// The outcomes of a protocol's own making.
const (
	// HopLimit is a message that has made routing.hop_limit hops.
	HopLimit = "hop_limit"
	// Dropped is the outcome of a rule that names none.
	Dropped = "dropped"
	// Discarded is data that a node was sent, and neither sent on, delivered, dropped nor kept.
	Discarded = "discarded"
	// Released is data that a protocol let go of with Env.Release, when no other copy went further.
	Released = "released"
	// Loop is a message that would circle for ever.
	Loop = "loop"
	// NoRoute is a node that has learnt of no way to the destination.
	NoRoute = "no_route"
)

// Heard marks a protocol's hop that came by a broadcast.
const Heard = "heard"

// Duplicate ends a copy that arrives after another.
const Duplicate = "duplicate"

// The reasons for a change of a node's neighbours.
const (
	Forgot    = "forgot"
	Retried   = "retried"
	Repaired  = "repaired"
	Restarted = "restarted"
	Learnt    = "learnt"
	Parent    = "parent"
	Detached  = "detached"
)
