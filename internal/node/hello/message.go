package hello

import (
	"encoding/binary"

	"thetanet/protocol"
)

// kind is a frame's first byte, in the range that 6LoWPAN leaves to other protocols.
type kind byte

const (
	kindHello   kind = 0x38 + iota // to all: the sender's place, news and choices
	kindChoose                     // the receiver is the closest in one of the sender's subcones
	kindRelease                    // it no longer is
	kindRefuse                     // the sender hears the receiver too weakly for a link
	kindProbe                      // asks for nothing but an ACK
)

// announcement is what a node wants its neighbourhood to act on.
type announcement struct {
	isBooting bool
	// cones has a bit for each in which the node lacks a choice. All who stand there should say hello.
	cones uint8
	// lost, unless 0, has stopped answering. Its other neighbours should find out for themselves.
	lost protocol.Address
}

const allCones = 1<<6 - 1

// message is any frame of this protocol.
type message struct {
	kind kind
	// doubled is the state of the sender's Trickle timer, which tells when its next hello is due.
	doubled int
	// at is sent in a hello and a choice, unless the links are given.
	at protocol.Point

	// The rest is in a hello alone.
	announcement
	chosen []protocol.Address
	// isTruncated is set if not all the choices fitted.
	isTruncated bool
}

// The flags of a hello share a byte with doubled.
const (
	flagBooting   = 1 << 7
	flagLost      = 1 << 6
	flagTruncated = 1 << 5
)

// maxListed is the number of choices that fit in a hello.
func (c *Config) maxListed() int {
	const fixed, shortAddress = 11, 2
	room := protocol.MaxHeader - 2*(c.AddressBytes-shortAddress) - fixed
	return room/c.AddressBytes - 1
}

func (c *Config) hasPlace(k kind) bool {
	return !c.hasGivenLinks() && (k == kindHello || k == kindChoose)
}

// encode lays out the kind, the flags, any place, and for a hello the cones, any lost neighbour and the choices.
func (c *Config) encode(m *message) []byte {
	wire := append(make([]byte, 0, protocol.MaxHeader), byte(m.kind), byte(m.doubled))
	if c.hasPlace(m.kind) {
		wire = binary.LittleEndian.AppendUint32(wire, uint32(m.at.X))
		wire = binary.LittleEndian.AppendUint32(wire, uint32(m.at.Y))
	}
	if m.kind != kindHello {
		return wire
	}
	wire = append(wire, m.cones)
	if m.isBooting {
		wire[1] |= flagBooting
	}
	if m.lost != 0 {
		wire[1] |= flagLost
		wire = c.appendAddress(wire, m.lost)
	}
	if len(m.chosen) > c.maxListed() {
		wire[1] |= flagTruncated
	}
	for _, address := range m.chosen[:min(len(m.chosen), c.maxListed())] {
		wire = c.appendAddress(wire, address)
	}
	return wire
}

func (c *Config) appendAddress(wire []byte, address protocol.Address) []byte {
	return binary.LittleEndian.AppendUint64(wire, uint64(address))[:len(wire)+c.AddressBytes]
}

func (c *Config) readAddress(wire []byte) protocol.Address {
	var whole [8]byte
	copy(whole[:], wire[:c.AddressBytes])
	return protocol.Address(binary.LittleEndian.Uint64(whole[:]))
}

// received is a message whose list of choices is still on the wire, as most hearers do not need it.
type received struct {
	message
	list []byte
}

func (c *Config) decode(wire []byte) (h received) {
	flags, rest := wire[1], wire[2:]
	h.kind, h.doubled = kind(wire[0]), int(flags%flagTruncated)
	if c.hasPlace(h.kind) {
		h.at.X, h.at.Y = int32(binary.LittleEndian.Uint32(rest)), int32(binary.LittleEndian.Uint32(rest[4:]))
		rest = rest[8:]
	}
	if h.kind != kindHello {
		return h
	}
	h.isBooting, h.isTruncated = flags&flagBooting != 0, flags&flagTruncated != 0
	h.cones, h.list = rest[0], rest[1:]
	if flags&flagLost != 0 {
		h.lost, h.list = c.readAddress(h.list), h.list[c.AddressBytes:]
	}
	return h
}

func (c *Config) isListed(h *received, address protocol.Address) bool {
	for list := h.list; len(list) > 0; list = list[c.AddressBytes:] {
		if c.readAddress(list) == address {
			return true
		}
	}
	return false
}
