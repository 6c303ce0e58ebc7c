package radio

import (
	"encoding/binary"
	"fmt"
	"net"
)

// addressing is the size of a network's addresses, in bytes.
type addressing int

const (
	shortAddresses    addressing = 2
	extendedAddresses addressing = 8
)

const (
	// Radio 0 has the short address 1, and the two highest are reserved.
	maxShortRadios   = 0xfffd
	broadcastAddress = 0xffff
	// extendedPrefix marks an EUI-64 as locally administered.
	extendedPrefix = 0x02 << 56
)

func addressingFor(radios int) addressing {
	if radios > maxShortRadios {
		return extendedAddresses
	}
	return shortAddresses
}

// Address is a radio's address as Wireshark shows it, in a network of so many radios.
func Address(id ID, radios int) string {
	if id == Broadcast {
		return fmt.Sprintf("0x%04x", broadcastAddress)
	}
	if addressingFor(radios) == shortAddresses {
		return fmt.Sprintf("0x%04x", id+1)
	}
	return net.HardwareAddr(binary.BigEndian.AppendUint64(nil, extendedPrefix|uint64(id+1))).String()
}

// overhead is the bytes of a data frame's MAC header and checksum.
func (a addressing) overhead(broadcast bool) int {
	const control, sequence, pan, checksum = 2, 1, 2, 2
	destination := a
	if broadcast {
		destination = shortAddresses
	}
	return control + sequence + pan + int(destination) + int(a) + checksum
}

// frameBytes is the size of the MAC frame that carries a frame.
func (a addressing) frameBytes(frame *Frame) int {
	return a.overhead(frame.To == Broadcast) + int(frame.HeaderSize) + int(frame.Payload)
}

// mode is how the frame control field names the kind of a radio's address.
func (a addressing) mode(id ID) uint16 {
	if a == shortAddresses || id == Broadcast {
		return 2
	}
	return 3
}

// appendAddress encodes a radio's address as it goes on the air.
func (a addressing) appendAddress(to []byte, id ID) []byte {
	switch {
	case id == Broadcast:
		return binary.LittleEndian.AppendUint16(to, broadcastAddress)
	case a == shortAddresses:
		return binary.LittleEndian.AppendUint16(to, uint16(id+1))
	}
	return binary.LittleEndian.AppendUint64(to, extendedPrefix|uint64(id+1))
}
