package lowpan

import (
	"encoding/binary"

	"thetanet/protocol"
)

const (
	protocolICMP = 58
	typeRPL      = 155
	// The multicast address of all RPL nodes is ff02::1a.
	multicastPrefix, allRPLNodes = 0xff02 << 48, 0x1a
)

// ICMPBytes is what AppendICMP puts before the body of a message to one neighbour.
const ICMPBytes = 7

// AppendICMP writes an RPL control message from one link-local address to another, or to all RPL nodes.
func AppendICMP(wire []byte, from, to protocol.Address, code byte, body []byte) []byte {
	const headerBytes = 4
	var sum checksum
	sum.add(linkLocalPrefix, interfaceOf(from), uint64(headerBytes+len(body)), protocolICMP, typeRPL<<8|uint64(code))
	sum.addBytes(body)
	addresses := byte(modeElided<<iphcSource | modeElided)
	if to == protocol.Broadcast {
		wire = append(wire, iphc|iphcHops255, addresses|iphcMulticast, protocolICMP, allRPLNodes)
		sum.add(multicastPrefix, allRPLNodes)
	} else {
		wire = append(wire, iphc|iphcHops255, addresses, protocolICMP)
		sum.add(linkLocalPrefix, interfaceOf(to))
	}
	wire = binary.BigEndian.AppendUint16(append(wire, typeRPL, code), sum.folded())
	return append(wire, body...)
}

// IsICMP tells a control message from a datagram.
func IsICMP(wire []byte) bool { return wire[0]&iphcNextHeader == 0 }

// ReadICMP is the inverse of AppendICMP.
func ReadICMP(wire []byte) (code byte, body []byte) {
	if wire[1]&iphcMulticast != 0 {
		wire = wire[1:]
	}
	return wire[4], wire[ICMPBytes:]
}
