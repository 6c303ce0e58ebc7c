package radio

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"net"

	"thetanet/internal/base/random"
	"thetanet/internal/radio/frame"
)

// Addresses are those of a site's radios on the air. Each is hashed from its radio's key.
type Addresses struct {
	addressing frame.Addressing
	count      int
	keyOf      func(ID) uint64
	// short is by ID. owners is a hash table of its inverse, small enough to stay in the cache, whose empty
	// entries have the address 0. An extended address needs no table, as it ends in its radio's ID.
	short  []uint16
	owners []owner
}

type owner struct{ address, id uint16 }

const (
	idBits = 27

	broadcastAddress = 0xffff
	// lastUnicastAddress is 6LoWPAN's, which keeps the rest for multicast and later use (RFC 4944, section 12).
	lastUnicastAddress = 0x7fff
	// extendedPrefix marks an EUI-64 as locally administered.
	extendedPrefix = 0x02 << 56
)

// NewAddresses gives a short address that is taken the next one that is free. It gives addresses above 6LoWPAN's only
// where those are too few.
func NewAddresses(site Site) *Addresses {
	a := &Addresses{addressing: frame.AddressingFor(site.Radios), count: site.Radios, keyOf: Site{Key: site.Key}.keyOf}
	if a.addressing == frame.ExtendedAddresses {
		return a
	}
	a.short, a.owners = make([]uint16, a.count), make([]owner, min(2<<bits.Len(uint(a.count)), 1<<16))
	last := uint64(lastUnicastAddress)
	if a.count > lastUnicastAddress {
		last = frame.MaxShortRadios
	}
	for id := range ID(len(a.short)) {
		address := 1 + a.hash(id)%last
		for a.slotOf(address).address != 0 {
			address = 1 + address%last
		}
		*a.slotOf(address), a.short[id] = owner{uint16(address), uint16(id)}, uint16(address)
	}
	return a
}

func (a *Addresses) hash(id ID) uint64 { return random.Mix(a.keyOf(id) + 1) }

// slotOf gives the entry of a short address's owner, or the empty one where that belongs.
func (a *Addresses) slotOf(address uint64) *owner {
	for at := address; ; at++ {
		if slot := &a.owners[at&uint64(len(a.owners)-1)]; uint64(slot.address) == address || slot.address == 0 {
			return slot
		}
	}
}

// Of gives a radio's address.
func (a *Addresses) Of(id ID) uint64 {
	switch {
	case id == Broadcast:
		return broadcastAddress
	case a.addressing == frame.ShortAddresses:
		return uint64(a.short[id])
	}
	return extendedPrefix | a.hash(id)>>(8+idBits)<<idBits | uint64(id)
}

// Find gives the radio that an address names, if it can name one.
func (a *Addresses) Find(address uint64) (id ID, found bool) {
	if a.addressing == frame.ExtendedAddresses {
		id = ID(address & (1<<idBits - 1))
		return id, address>>56 == extendedPrefix>>56 && int(id) < a.count
	}
	slot := a.slotOf(address)
	return ID(slot.id), slot.address != 0
}

// Text gives a radio's address as Wireshark shows it.
func (a *Addresses) Text(id ID) string {
	if id == Broadcast || a.addressing == frame.ShortAddresses {
		return fmt.Sprintf("0x%04x", a.Of(id))
	}
	return net.HardwareAddr(binary.BigEndian.AppendUint64(nil, a.Of(id))).String()
}

// mode is how the frame control field names the kind of a radio's address.
func (a *Addresses) mode(id ID) uint16 {
	if a.addressing == frame.ShortAddresses || id == Broadcast {
		return 2
	}
	return 3
}

// appendAddress encodes a radio's address as it goes on the air.
func (a *Addresses) appendAddress(to []byte, id ID) []byte {
	if id == Broadcast || a.addressing == frame.ShortAddresses {
		return binary.LittleEndian.AppendUint16(to, uint16(a.Of(id)))
	}
	return binary.LittleEndian.AppendUint64(to, a.Of(id))
}
