// Package lowpan owns the IPv6 packets that RPL sends, compressed as RFC 6282 says: ICMPv6
// between neighbours, and UDP across the network. It reads only the forms that it writes.
package lowpan

import (
	"encoding/binary"

	"thetanet/protocol"
)

const (
	linkLocalPrefix = 0xfe80 << 48
	// globalPrefix is fd00:2ff::/64, which all nodes know as context 0. Its words add up to zero in a
	// checksum, so a reader that lacks the context still finds every checksum good.
	globalPrefix = 0xfd00_02ff << 32

	// An interface id is made from a short address as in section 3.2.2, or from an EUI-64 by flipping one bit.
	shortInterface = 0x0000_00ff_fe00_0000
	universalBit   = 0x02 << 56
	longestShort   = 0xffff
)

// AddressBytes is the size of an IPv6 address in full.
const AddressBytes = 16

// AnyRoot stands for the anycast address that every root answers to. No radio has it.
const AnyRoot protocol.Address = 0

func interfaceOf(address protocol.Address) uint64 {
	if address <= longestShort {
		return shortInterface | uint64(address)
	}
	return uint64(address) ^ universalBit
}

func addressOf(interfaceID uint64) protocol.Address {
	if interfaceID&^longestShort == shortInterface {
		return protocol.Address(interfaceID & longestShort)
	}
	return protocol.Address(interfaceID ^ universalBit)
}

// AppendGlobal writes a node's global address in full.
func AppendGlobal(wire []byte, address protocol.Address) []byte {
	return binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(wire, globalPrefix), interfaceOf(address))
}

// ReadGlobal is the inverse of AppendGlobal.
func ReadGlobal(wire []byte) protocol.Address { return addressOf(binary.BigEndian.Uint64(wire[8:])) }

// checksum is the Internet checksum of RFC 1071, before it is folded.
type checksum uint64

func (c *checksum) add(words ...uint64) {
	for _, word := range words {
		*c += checksum(word>>32 + word&(1<<32-1))
	}
}

func (c *checksum) addBytes(bytes []byte) {
	for i, b := range bytes {
		*c += checksum(b) << (8 * (1 - i%2))
	}
}

func (c *checksum) folded() uint16 {
	sum := *c
	for sum > 0xffff {
		sum = sum>>16 + sum&0xffff
	}
	return ^uint16(sum)
}

// The two bytes of LOWPAN_IPHC, from section 3.1.1.
const (
	iphc           = 0b011_11_0_00 // with no traffic class and no flow label
	iphcNextHeader = 0b1_00        // is compressed
	iphcHops255    = 0b11

	iphcContext   = 0b100 // in the half of the second byte that is an address's
	iphcMulticast = 0b1000
	iphcSource    = 4 // a shift

	modeLong, modeShort, modeElided = 0b01, 0b10, 0b11
)
