package radio

import (
	"encoding/binary"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/pcapgo"

	"thetanet/internal/radio/mac"
	"thetanet/internal/scheduler"
	"thetanet/protocol"
)

// The bits of the frame control field.
const (
	controlData            = 1
	controlAck             = 2
	controlFramePending    = 1 << 4
	controlAckRequest      = 1 << 5
	controlOnePAN          = 1 << 6
	controlDestinationMode = 10 // a shift
	controlVersion2006     = 1 << 12
	controlSourceMode      = 14 // a shift
)

const (
	linkTypeWithFCS = 195
	snapLength      = 1 << 18 // the ideal model's frames may be far longer than the standard's
	panID           = 0x0006
	// filler stands for the payload. No protocol that Wireshark guesses at begins with it.
	filler = protocol.PayloadByte
)

// capture writes frames to a pcap file, stamped with the time of their first bit.
// Write errors are left for the writer's owner to report.
type capture struct {
	file      *pcapgo.Writer
	addresses *Addresses
	buffer    []byte
}

// newCapture gives nil when the site asks for no capture.
func newCapture(site Site) *capture {
	if site.Capture == nil {
		return nil
	}
	file := pcapgo.NewWriterNanos(site.Capture)
	_ = file.WriteFileHeader(snapLength, linkTypeWithFCS)
	return &capture{file: file, addresses: NewAddresses(site)}
}

// Data records a data frame.
func (c *capture) Data(at scheduler.Time, frame *Frame, header mac.Header) {
	control := controlData | controlOnePAN | controlVersion2006 |
		c.addresses.mode(frame.To)<<controlDestinationMode | c.addresses.mode(frame.From)<<controlSourceMode
	if header.AckRequest {
		control |= controlAckRequest
	}
	if header.FramePending {
		control |= controlFramePending
	}
	b := binary.LittleEndian.AppendUint16(c.buffer[:0], control)
	b = append(b, uint8(header.Sequence))
	b = binary.LittleEndian.AppendUint16(b, panID)
	b = c.addresses.appendAddress(b, frame.To)
	b = c.addresses.appendAddress(b, frame.From)
	b = append(b, frame.Header[:frame.HeaderSize]...)
	for range frame.Payload {
		b = append(b, filler)
	}
	if int(frame.HeaderSize)+int(frame.Payload) == 1 {
		b = append(b, filler) // Wireshark finds any body of one byte malformed
	}
	c.write(at, b)
}

// Ack records an ACK.
func (c *capture) Ack(at scheduler.Time, sequence uint8) {
	c.write(at, append(binary.LittleEndian.AppendUint16(c.buffer[:0], controlAck), sequence))
}

func (c *capture) write(at scheduler.Time, frame []byte) {
	c.buffer = binary.LittleEndian.AppendUint16(frame, frameCheckSequence(frame))
	info := gopacket.CaptureInfo{Timestamp: time.Unix(0, int64(at)), CaptureLength: len(c.buffer), Length: len(c.buffer)}
	_ = c.file.WritePacket(info, c.buffer)
}

// frameCheckSequence is the CRC of x¹⁶ + x¹² + x⁵ + 1, lowest bit first, from 0.
func frameCheckSequence(frame []byte) uint16 {
	var crc uint16
	for _, b := range frame {
		// The eight shifts of one byte, folded into one step.
		b ^= byte(crc)
		b ^= b << 4
		crc = crc>>8 ^ uint16(b)<<8 ^ uint16(b)<<3 ^ uint16(b)>>4
	}
	return crc
}
