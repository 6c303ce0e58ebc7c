package radio

import (
	"time"

	"thetanet/internal/scheduler"
)

// The times of IEEE 802.15.4's 2.4 GHz O-QPSK PHY and its MAC, with the standard's names.
const (
	symbolTime    = 16 * time.Microsecond
	byteTime      = 2 * symbolTime
	bitTime       = byteTime / 8
	backoffPeriod = 20 * symbolTime // aUnitBackoffPeriod
	ccaTime       = 8 * symbolTime
	turnaround    = 12 * symbolTime // aTurnaroundTime
	ackWait       = 54 * symbolTime // macAckWaitDuration
	shortSpacing  = 12 * symbolTime // macSIFSPeriod
	longSpacing   = 40 * symbolTime // macLIFSPeriod
)

// The sizes of frames, in bytes.
const (
	phyHeaderBytes     = 6   // preamble, delimiter and length
	maxFrameBytes      = 127 // aMaxPHYPacketSize
	maxShortFrameBytes = 18  // aMaxSIFSFrameSize
	ackBytes           = 5
)

// copyGap is the silence between the copies of a frame under low-power
// listening: the sender waits for an ACK, then turns round.
const copyGap = ackWait + turnaround

// airtime is how long a MAC frame of so many bytes is on the air.
func airtime(frameBytes int) scheduler.Time {
	return scheduler.Time(phyHeaderBytes+frameBytes) * byteTime
}

// spacingAfter is the time that a sender leaves its receiver to digest a frame.
func spacingAfter(frameBytes int) scheduler.Time {
	if frameBytes <= maxShortFrameBytes {
		return shortSpacing
	}
	return longSpacing
}
