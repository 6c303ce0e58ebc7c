package lowpan

import (
	"bytes"
	"encoding/binary"
	"net/netip"
	"slices"
	"testing"

	"thetanet/protocol"
)

const long protocol.Address = 0x0212_4b00_0615_a1b2

func ip(text string) []byte { return netip.MustParseAddr(text).AsSlice() }

// checksOut is RFC 8200's test of an upper-layer packet, written out in full with its checksum.
func checksOut(source, destination []byte, nextHeader byte, packet []byte) bool {
	whole := slices.Concat(source, destination, []byte{0, 0, 0, byte(len(packet)), 0, 0, 0, nextHeader}, packet, []byte{0})
	sum := 0
	for ; len(whole) >= 2; whole = whole[2:] {
		sum += int(binary.BigEndian.Uint16(whole))
	}
	return sum%0xffff == 0
}

func TestGlobalAddressesFollowRFC6282(t *testing.T) {
	for address, want := range map[protocol.Address]string{
		0x1234: "fd00:2ff::ff:fe00:1234",
		long:   "fd00:2ff::12:4b00:615:a1b2",
	} {
		wire := AppendGlobal(nil, address)
		if !bytes.Equal(wire, ip(want)) || ReadGlobal(wire) != address {
			t.Errorf("%x is written as %x and read as %x, want %s", address, wire, ReadGlobal(wire), want)
		}
	}
}

func TestADatagramOnItsFirstAndLastHopElidesBothAddresses(t *testing.T) {
	d := Datagram{Source: 1, Destination: 2, HopLimit: MostHops, IsDown: true, Instance: 30, SenderRank: 0x180}
	wire := d.AppendTo(nil, 1, 2, 0)
	want := []byte{0x7f, 0x77, 0xe1, 6, 0x63, 4, 0x80, 30, 0x01, 0x80, 0xf3, 0x10}
	if got := wire[:len(wire)-2]; !bytes.Equal(got, want) {
		t.Errorf("got % x, want % x", got, want)
	}
}

func TestEveryFormOfDatagramIsReadAsWritten(t *testing.T) {
	addresses, longestShortForm := []protocol.Address{AnyRoot, 1, 2, 0xfffd, long}, 0
	for _, source := range addresses[1:] {
		for _, destination := range addresses {
			for flags := range 16 {
				d := Datagram{
					Source: source, Destination: destination, HopLimit: MostHops - uint8(flags&1), Instance: 30, SenderRank: 700,
					IsDown: flags&2 != 0, HasRankError: flags&4 != 0, HasForwardingError: flags&8 != 0,
				}
				wire := d.AppendTo(nil, 1, 2, 20)
				if got := ReadDatagram(wire, 1, 2); got != d || IsICMP(wire) {
					t.Fatalf("%+v is read as %+v", d, got)
				}
				if source != long && destination != long {
					longestShortForm = max(longestShortForm, len(wire))
				}
			}
		}
	}
	if longestShortForm != DatagramBytes {
		t.Errorf("the headers take up to %d bytes, and DatagramBytes is %d", longestShortForm, DatagramBytes)
	}
}

func TestTheUDPChecksumCoversEvenAndOddPayloads(t *testing.T) {
	for payload := range 100 {
		d := Datagram{Source: 0x1234, Destination: long}
		wire := d.AppendTo(nil, 1, 2, payload)
		header := []byte{0xf0, 0xb1, 0xf0, 0xb0, 0, byte(8 + payload)}
		packet := slices.Concat(header, wire[len(wire)-2:], bytes.Repeat([]byte{protocol.PayloadByte}, payload))
		if !checksOut(ip("fd00:2ff::ff:fe00:1234"), ip("fd00:2ff::12:4b00:615:a1b2"), protocolUDP, packet) {
			t.Errorf("the checksum is wrong with %d bytes", payload)
		}
	}
}

func TestControlMessagesHaveTheChecksumOfTheirFullAddresses(t *testing.T) {
	for to, destination := range map[protocol.Address]string{protocol.Broadcast: "ff02::1a", long: "fe80::12:4b00:615:a1b2"} {
		for _, body := range [][]byte{{0, 0}, {0xff, 0xfe, 0xfd}} {
			wire := AppendICMP(nil, 7, to, 2, body)
			if code, read := ReadICMP(wire); !IsICMP(wire) || code != 2 || !bytes.Equal(read, body) {
				t.Errorf("to %s: read code %d and % x", destination, code, read)
			}
			if !checksOut(ip("fe80::ff:fe00:7"), ip(destination), protocolICMP, wire[len(wire)-len(body)-4:]) {
				t.Errorf("to %s: the checksum of % x is wrong", destination, wire)
			}
		}
	}
}
