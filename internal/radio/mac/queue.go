package mac

import (
	"fmt"

	"thetanet/internal/radio/frame"
	"thetanet/internal/radio/phy"
)

// Queue holds the frames of one radio, with the one that it is sending. Core.Enqueue fills it.
type Queue struct {
	frame.Queue
	length int32
}

// Pop takes the first frame out, for the caller to finish.
func (q *Queue) Pop() *frame.Buffer {
	q.length--
	return q.Queue.Pop()
}

// Enqueue copies a frame into a queue, or drops it if that is full or its sender is off.
// It reports whether the frame is now the first, which the MAC must then start to send.
func (c *Core) Enqueue(q *Queue, f *frame.Frame) (isFirst bool) {
	if size := c.FrameBytes(f); size > c.PHY.MaxFrameBytes {
		panic(fmt.Sprintf("radio: a frame of %d bytes, which MaxPayload forbids", size))
	}
	buffer := c.Pool.Get(f)
	switch {
	case c.PHY.IsOff(f.From):
		c.Pool.Drop(buffer, frame.SenderDown)
	case int(q.length) == c.Queue:
		c.Pool.Drop(buffer, frame.QueueFull)
	default:
		q.Push(buffer)
		q.length++
		if q.length == 1 {
			return true
		}
		c.Listener.Noted(&buffer.Frame, frame.Queued)
	}
	return false
}

// DropAll empties the queue of a radio that has gone off.
func (c *Core) DropAll(q *Queue) {
	c.Pool.DropAll(&q.Queue)
	q.length = 0
}

// Deliver hands a frame to the layer above each of its receivers.
func (c *Core) Deliver(buffer *frame.Buffer, receptions []phy.Reception) {
	for _, reception := range receptions {
		if c.PHY.IsOff(reception.Receiver) {
			continue // the listener has just crashed it
		}
		buffer.Arrived = true
		c.Listener.Received(reception.Receiver, &buffer.Frame, c.PHY.RSSI(reception))
	}
}

// ReportLoss notifies the observers of why an attempt failed, if the PHY knows.
func (c *Core) ReportLoss(buffer *frame.Buffer, loss phy.Loss) {
	switch loss {
	case phy.Collided:
		c.Listener.Noted(&buffer.Frame, frame.Collided)
	case phy.Corrupted:
		c.Listener.Noted(&buffer.Frame, frame.Corrupted)
	case phy.NoLoss:
	}
}
