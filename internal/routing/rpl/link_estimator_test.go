package rpl

import (
	"math/rand/v2"
	"testing"
	"time"

	"thetanet/protocol"
)

func TestAGuessFromTheSignalIsAtMostThree(t *testing.T) {
	c := configOf(defaults())
	for rssi, want := range map[float64]int{-60: 128, -87: 128, -88.5: 192, -90: 256, -90.25: 320, -91: 384, -110: 384} {
		if got := c.guessETX(rssi); got != want {
			t.Errorf("at %g dBm the guess is %d, want %d", rssi, got, want)
		}
	}
}

func TestALinkIsFreshAfterFourRecentTransmissions(t *testing.T) {
	var l link
	for range 3 {
		l.recordAck(1, 0)
	}
	if l.isFresh(0) {
		t.Error("it is fresh after three")
	}
	l.recordAck(1, 0)
	if !l.isFresh(10*time.Minute-1) || l.isFresh(10*time.Minute) {
		t.Error("it is not fresh for just ten minutes after four")
	}
	l.recordAck(1, 15*time.Minute)
	if l.isFresh(15 * time.Minute) {
		t.Error("the count was not halved after 15 minutes")
	}
	var retried link
	retried.recordAck(4, 0)
	if !retried.isFresh(0) {
		t.Error("one frame that took four transmissions does not make it fresh")
	}
}

func TestTheMovingAverageWorkedOutByHand(t *testing.T) {
	l := link{etx: 2 * oneETX, guessedETX: 2 * oneETX}
	l.recordAck(1, 0) // a quarter of 128, as the link is not yet fresh
	if l.etx != 224 {
		t.Errorf("after an ACK the ETX is %d", l.etx)
	}
	l.recordMiss(12, 0) // a tenth of (12 + 12) × 128
	if l.etx != 508 {
		t.Errorf("after a miss the ETX is %d", l.etx)
	}
	l.recordAck(2, 0)
	if l.etx != 482 {
		t.Errorf("after another ACK the ETX is %d", l.etx)
	}
}

// usableShare sends frames of up to 12 transmissions over a link, and gives the share of them after which it is usable.
func usableShare(etx float64, limit int) float64 {
	const frames, mostAttempts = 5000, 12
	draws, l, usable := rand.New(rand.NewPCG(1, 2)), link{etx: maxGuess, guessedETX: maxGuess}, 0
	for range frames {
		attempts := 1
		for attempts <= mostAttempts && draws.Float64() > 1/etx {
			attempts++
		}
		if attempts > mostAttempts {
			l.recordMiss(mostAttempts, 0)
		} else {
			l.recordAck(attempts, 0)
		}
		if l.isUsable(limit * oneETX) {
			usable++
		}
	}
	return float64(usable) / frames
}

func TestALinkIsUsableJustIfItsETXIsUnderTheLimit(t *testing.T) {
	for _, limit := range []int{2, 4, 8} {
		under, over := usableShare(0.75*float64(limit), limit), usableShare(2*float64(limit), limit)
		if under < 0.99 || over > 0.05 {
			t.Errorf("with a limit of %d, usable for %.3f of the time under it, and %.3f over it", limit, under, over)
		}
	}
}

func TestALossyParentMayBeSilentForLongerThanAGoodOne(t *testing.T) {
	const attempts = 12
	for _, c := range []struct{ etx, misses int }{{1, 3}, {6, 5}} {
		n := &node{config: configOf(defaults()), env: stillEnv{}}
		parent := &neighbour{address: 2, link: link{etx: c.etx * oneETX}}
		n.parent = parent
		for range 50 {
			parent.recordAck(c.etx, 0)
		}
		misses := 0
		for ; !parent.isUnreachable && misses < 100; misses++ {
			parent.recordMiss(attempts, 0)
			n.suspect(parent.address, parent, attempts)
		}
		if misses != c.misses {
			t.Errorf("with an ETX of %d it is unreachable after %d frames, want %d", c.etx, misses, c.misses)
		}
	}
}

// stillEnv swallows a node's probes.
type stillEnv struct{ protocol.Env }

func (stillEnv) Send(*protocol.Frame) {}
