package mac

import (
	"encoding/binary"
	"fmt"
	"net"
	"slices"

	"thetanet/internal/base/random"
	"thetanet/internal/radio/frame"
)

// Addresses are those of a site's radios on the air. Each is hashed from its radio's key.
type Addresses struct {
	addressing frame.Addressing
	count      int
	keyOf      func(ID) uint64
	// short is by ID, and owners by short address. An extended address needs no table, as it ends in its radio's ID.
	short  []uint16
	owners []ID // Broadcast for an address that is free
}

const (
	idBits = 27

	broadcastAddress = 0xffff
	// lastUnicastAddress is 6LoWPAN's, which keeps the rest for multicast and later use (RFC 4944, section 12).
	lastUnicastAddress = 0x7fff
	// extendedPrefix marks an EUI-64 as locally administered.
	extendedPrefix = 0x02 << 56
)

// NewAddresses resolves a clash of short addresses with the next one that is free. It uses addresses above 6LoWPAN's
// only where those are too few.
func NewAddresses(radios int, keyOf func(ID) uint64) *Addresses {
	a := &Addresses{addressing: frame.AddressingFor(radios), count: radios, keyOf: keyOf}
	if a.addressing == frame.ExtendedAddresses {
		return a
	}
	a.short = make([]uint16, a.count)
	a.owners = slices.Repeat([]ID{frame.Broadcast}, broadcastAddress)
	last := uint64(lastUnicastAddress)
	if a.count > lastUnicastAddress {
		last = frame.MaxShortRadios
	}
	for id := range ID(len(a.short)) {
		address := 1 + a.hash(id)%last
		for a.owners[address] != frame.Broadcast {
			address = 1 + address%last
		}
		a.owners[address] = id
		a.short[id] = uint16(address)
	}
	return a
}

func (a *Addresses) hash(id ID) uint64 { return random.Mix(a.keyOf(id) + 1) }

// Of returns a radio's address.
func (a *Addresses) Of(id ID) uint64 {
	switch {
	case id == frame.Broadcast:
		return broadcastAddress
	case a.addressing == frame.ShortAddresses:
		return uint64(a.short[id])
	}
	return extendedPrefix | a.hash(id)>>(8+idBits)<<idBits | uint64(id)
}

// Find returns the radio that an address names, if it can name one.
func (a *Addresses) Find(address uint64) (id ID, found bool) {
	if a.addressing == frame.ExtendedAddresses {
		id = ID(address & (1<<idBits - 1))
		return id, address>>56 == extendedPrefix>>56 && int(id) < a.count
	}
	if address >= broadcastAddress {
		return 0, false
	}
	return a.owners[address], a.owners[address] != frame.Broadcast
}

// Text returns a radio's address as Wireshark shows it.
func (a *Addresses) Text(id ID) string {
	if id == frame.Broadcast || a.addressing == frame.ShortAddresses {
		return fmt.Sprintf("0x%04x", a.Of(id))
	}
	return net.HardwareAddr(binary.BigEndian.AppendUint64(nil, a.Of(id))).String()
}

// mode is how the frame control field names the kind of a radio's address.
func (a *Addresses) mode(id ID) uint16 {
	if a.addressing == frame.ShortAddresses || id == frame.Broadcast {
		return 2
	}
	return 3
}

// appendAddress encodes a radio's address as it goes on the air.
func (a *Addresses) appendAddress(to []byte, id ID) []byte {
	if id == frame.Broadcast || a.addressing == frame.ShortAddresses {
		return binary.LittleEndian.AppendUint16(to, uint16(a.Of(id)))
	}
	return binary.LittleEndian.AppendUint64(to, a.Of(id))
}
