package mac

// Strobing says which frames are repeated under low-power listening. Where only leaves sleep, every sender is told
// in advance which radios those are, as by the standard's macRxOnWhenIdle, and sends to the others by plain CSMA/CA.
type Strobing uint8

const (
	// StrobeAll takes any receiver to be asleep, until its ACK says otherwise.
	StrobeAll Strobing = iota
	// StrobeToSleepers repeats only a frame whose one receiver sleeps, as no broadcast is meant for such a radio.
	StrobeToSleepers
	// StrobeNone is for a network in which no frame at all is.
	StrobeNone
)
