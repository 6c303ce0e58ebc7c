// Package transcript plays a script to one node of a protocol, and compares what the node does with what the file
// records. A line with ">" is a stimulus, one with "#" a comment, and the others are the node's. Only tests import it.
package transcript

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"thetanet/protocol"
)

var update = flag.Bool("update", false, "write what the node does into the transcripts")

// Subject is a protocol under test.
type Subject struct {
	// New makes the node's instance at each boot. It gets the words after "boot", and may change what is given.
	New func(e *Env, words []string) protocol.Protocol
	// Hear makes the frame of a line "> hear ADDRESS WORDS", but for its sender.
	Hear func(e *Env, from protocol.Address, words []string) (protocol.Frame, protocol.Reception)
	// Describe words a frame that the node sends, or hides it by giving "".
	Describe func(e *Env, f *protocol.Frame) string
}

// Own is the address of the node under test.
const Own protocol.Address = 5

// Play runs each transcript of the package's testdata. Besides boot and hear, its stimuli are:
//
//	wait DURATION        lets timers fire
//	originate ADDRESS    starts a message
//	silence ADDRESS      has that neighbour stop answering, and revive has it answer again
//	busy                 has every frame find the channel busy, until clear
func Play(t *testing.T, subject Subject) {
	paths, _ := filepath.Glob("testdata/*.txt")
	if len(paths) == 0 {
		t.Fatal("there are no transcripts")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			want, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			e := &Env{subject: subject, stream: rand.New(rand.NewPCG(1, 2)), isSilent: map[protocol.Address]bool{}}
			for line := range strings.Lines(string(want)) {
				if stimulus, isStimulus := strings.CutPrefix(line, ">"); isStimulus {
					e.told.WriteString(line)
					e.take(strings.Fields(stimulus))
				} else if line == "\n" || line[0] == '#' {
					e.told.WriteString(line)
				}
			}
			if *update {
				err = os.WriteFile(path, []byte(e.told.String()), 0o666)
			} else if e.told.String() != string(want) {
				err = fmt.Errorf("the node did this, which -update would record:\n%s", &e.told)
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
}

// Number reads a word of a stimulus.
func Number(word string) int {
	number, err := strconv.Atoi(word)
	if err != nil {
		panic(err)
	}
	return number
}

func (e *Env) take(words []string) {
	switch words[0] {
	case "boot":
		e.timers = nil
		e.unanswered = nil
		e.Told = protocol.Given{}
		e.node = e.subject.New(e, words[1:])
		e.node.Boot(e)
	case "hear":
		from := protocol.Address(Number(words[1]))
		frame, reception := e.subject.Hear(e, from, words[2:])
		frame.From = from
		e.node.Receive(&frame, reception)
	case "originate":
		e.node.Originate(protocol.Message{Destination: protocol.Address(Number(words[1])), Data: 1})
	case "silence", "revive":
		e.isSilent[protocol.Address(Number(words[1]))] = words[0] == "silence"
	case "busy", "clear":
		e.isBusy = words[0] == "busy"
	case "wait":
		delay, err := time.ParseDuration(words[1])
		if err != nil {
			panic(err)
		}
		e.wait(e.now + delay)
	default:
		panic("no stimulus is called " + words[0])
	}
	e.answer()
}

func (e *Env) wait(until time.Duration) {
	for len(e.timers) > 0 && e.timers[0].due <= until {
		first := e.timers[0]
		e.timers, e.now = e.timers[1:], first.due
		e.node.Timer(first.id)
		e.answer()
	}
	e.now = until
}

// answer ends each frame at once, after one attempt.
func (e *Env) answer() {
	for len(e.unanswered) > 0 {
		frame, status := e.unanswered[0], protocol.Sent
		e.unanswered = slices.Delete(e.unanswered, 0, 1)
		if e.isBusy {
			status = protocol.ChannelBusy
			e.say("the channel is busy")
		} else if e.isSilent[frame.To] {
			status = protocol.NoAck
			e.say("no ACK from %d", frame.To)
		}
		e.node.SendDone(&frame, status)
	}
}
