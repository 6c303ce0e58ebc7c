package lowpan

import (
	"encoding/binary"

	"thetanet/protocol"
)

// Datagram is the headers of a message: IPv6, the RPL option of RFC 6553, and UDP.
type Datagram struct {
	Source, Destination protocol.Address
	HopLimit            uint8

	// The rest is the RPL option.
	IsDown, HasRankError, HasForwardingError bool
	Instance                                 uint8
	SenderRank                               uint16
}

// DatagramBytes is the most that those headers take with short addresses, of which they hold DatagramAddresses.
const DatagramBytes, DatagramAddresses = 19, 2

// MostHops is the hop limit that a datagram starts with, and the only one that is compressed.
const MostHops = 255

const (
	nhcHopByHop = 0b1110_000_1 // section 4.2, with a compressed header to follow
	nhcUDP      = 0b11110_0_11 // section 4.3.3, with a checksum and ports of 4 bits

	optionRPL, optionBytes = 0x63, 4

	flagDown, flagRankError, flagForwardingError = 1 << 7, 1 << 6, 1 << 5

	protocolUDP                 = 17
	sourcePort, destinationPort = 0xf0b1, 0xf0b0
)

// AppendTo writes the headers for one hop, and for a payload of so many of protocol.PayloadByte.
func (d *Datagram) AppendTo(wire []byte, from, to protocol.Address, payload int) []byte {
	start := len(wire)
	wire = append(wire, iphc|iphcNextHeader, 0)
	if d.HopLimit == MostHops {
		wire[start] |= iphcHops255
	} else {
		wire = append(wire, d.HopLimit)
	}
	wire, sourceMode := appendAddress(wire, d.Source, from)
	wire, destinationMode := appendAddress(wire, d.Destination, to)
	wire[start+1] = (iphcContext|sourceMode)<<iphcSource | iphcContext | destinationMode

	flags := bit(d.IsDown, flagDown) | bit(d.HasRankError, flagRankError) |
		bit(d.HasForwardingError, flagForwardingError)
	wire = append(wire, nhcHopByHop, 2+optionBytes, optionRPL, optionBytes, flags, d.Instance)
	wire = binary.BigEndian.AppendUint16(wire, d.SenderRank)

	wire = append(wire, nhcUDP, sourcePort&0xf<<4|destinationPort&0xf)
	return binary.BigEndian.AppendUint16(wire, d.checksum(payload))
}

func bit(isSet bool, flag byte) byte {
	if isSet {
		return flag
	}
	return 0
}

// appendAddress leaves out what the frame's own address says.
func appendAddress(wire []byte, address, inFrame protocol.Address) (longer []byte, mode byte) {
	switch {
	case address == inFrame:
		return wire, modeElided
	case address <= longestShort:
		return binary.BigEndian.AppendUint16(wire, uint16(address)), modeShort
	}
	return binary.BigEndian.AppendUint64(wire, interfaceOf(address)), modeLong
}

func (d *Datagram) checksum(payload int) uint16 {
	const headerBytes = 8
	length := uint64(headerBytes + payload)
	var sum checksum
	sum.add(globalPrefix, interfaceOf(d.Source), globalPrefix, interfaceOf(d.Destination), length, protocolUDP)
	sum.add(sourcePort, destinationPort, length)
	sum.add(uint64((payload+1)/2)*protocol.PayloadByte<<8, uint64(payload/2)*protocol.PayloadByte)
	if sum.folded() == 0 {
		return 0xffff // as 0 would mean that there is none
	}
	return sum.folded()
}

// ReadDatagram is the inverse of AppendTo.
func ReadDatagram(wire []byte, from, to protocol.Address) (d Datagram) {
	modes, rest := wire[1], wire[2:]
	d.HopLimit = MostHops
	if wire[0]&iphcHops255 == 0 {
		d.HopLimit, rest = rest[0], rest[1:]
	}
	d.Source, rest = readAddress(rest, modes>>iphcSource, from)
	d.Destination, rest = readAddress(rest, modes, to)
	flags := rest[4]
	d.IsDown, d.HasRankError = flags&flagDown != 0, flags&flagRankError != 0
	d.HasForwardingError = flags&flagForwardingError != 0
	d.Instance, d.SenderRank = rest[5], binary.BigEndian.Uint16(rest[6:])
	return d
}

func readAddress(wire []byte, mode byte, inFrame protocol.Address) (address protocol.Address, rest []byte) {
	switch mode & modeElided {
	case modeShort:
		return protocol.Address(binary.BigEndian.Uint16(wire)), wire[2:]
	case modeLong:
		return addressOf(binary.BigEndian.Uint64(wire)), wire[8:]
	}
	return inFrame, wire
}
