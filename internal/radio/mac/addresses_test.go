package mac

import (
	"testing"

	"thetanet/internal/radio/frame"
)

func TestAddressesAreUniqueAndFindInvertsOf(t *testing.T) {
	for _, radios := range []int{1, 3000, 0x7fff, 0x8000, frame.MaxShortRadios, frame.MaxShortRadios + 1} {
		addresses, taken := NewAddresses(radios, idAsKey), map[uint64]bool{}
		for id := range ID(radios) {
			address := addresses.Of(id)
			valid := address >= 1 && address <= 0xfffd
			if radios <= 0x7fff {
				valid = address >= 1 && address <= 0x7fff // RFC 4944, section 12
			}
			if radios > frame.MaxShortRadios {
				valid = address>>56 == 0x02
			}
			if !valid || taken[address] {
				t.Fatalf("%d radios: radio %d has the address %#x; taken: %v", radios, id, address, taken[address])
			}
			taken[address] = true
			if got, found := addresses.Find(address); !found || got != id {
				t.Fatalf("%d radios: %#x names %d (%v), want %d", radios, address, got, found, id)
			}
		}
		if got := addresses.Of(frame.Broadcast); got != 0xffff {
			t.Errorf("%d radios: the broadcast address is %#x", radios, got)
		}
		for _, address := range []uint64{0, 0xfffe, 0xffff, 1 << 40, 0x02<<56 | uint64(radios)} {
			if id, found := addresses.Find(address); found {
				t.Errorf("%d radios: %#x names radio %d", radios, address, id)
			}
		}
	}
}

func TestShortAddressFollowsTheKey(t *testing.T) {
	before, after := NewAddresses(3, idAsKey), NewAddresses(3, func(id ID) uint64 { return uint64(2 - id) })
	if got, want := after.Of(0), before.Of(2); got != want {
		t.Errorf("a renumbered radio has the address %#x, want %#x", got, want)
	}
}
