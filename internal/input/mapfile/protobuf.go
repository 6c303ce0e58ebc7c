package mapfile

import (
	"errors"
	"slices"

	"google.golang.org/protobuf/encoding/protowire"
)

var errDamagedPBF = errors.New("the PBF data is damaged or cut off; fetch the file again")

// protoField is one field of a protocol buffer: a number or some bytes.
type protoField struct {
	number protowire.Number
	value  uint64
	bytes  []byte
}

func eachField(message []byte, visit func(protoField) error) error {
	for len(message) > 0 {
		number, kind, size := protowire.ConsumeTag(message)
		if size < 0 {
			return errDamagedPBF
		}
		message = message[size:]
		field := protoField{number: number}
		switch kind {
		case protowire.VarintType:
			field.value, size = protowire.ConsumeVarint(message)
			field.bytes = message[:max(size, 0)] // a packed list of one
		case protowire.BytesType:
			field.bytes, size = protowire.ConsumeBytes(message)
		default:
			size = protowire.ConsumeFieldValue(number, kind, message)
		}
		if size < 0 {
			return errDamagedPBF
		}
		message = message[size:]
		if err := visit(field); err != nil {
			return err
		}
	}
	return nil
}

// protoMessage holds the fields of a message by number. The occurrences of a
// repeated number are joined into one packed list, or one message.
type protoMessage [21]protoField

func (m *protoMessage) parse(message []byte) error {
	return eachField(message, func(field protoField) error {
		if int(field.number) >= len(m) {
			return nil
		}
		if earlier := m[field.number].bytes; earlier != nil {
			field.bytes = append(earlier, field.bytes...)
		} else { // clipped, so that appending never writes into the message
			field.bytes = slices.Clip(field.bytes)
		}
		m[field.number] = field
		return nil
	})
}

// packed reads a list of varints. Reading past its end sets a flag that its
// siblings share, so that a loop needs one check.
type packed struct {
	bytes   []byte
	sum     int64
	damaged *bool
}

func (p *packed) more() bool { return len(p.bytes) > 0 && !*p.damaged }

func (p *packed) next() uint64 {
	value, size := protowire.ConsumeVarint(p.bytes)
	if size < 0 {
		*p.damaged = true
		return 0
	}
	p.bytes = p.bytes[size:]
	return value
}

// nextDelta reads a list that stores each number as its difference from the last.
func (p *packed) nextDelta() int64 {
	p.sum += protowire.DecodeZigZag(p.next())
	return p.sum
}
