package topology

import (
	"math/bits"
	"slices"
)

// subcone is a subcone that has met no node yet. A point lies in its cone when it
// is deeper than the apex in both of the neighbouring cones.
type subcone struct {
	rightward, leftward uint64
	apex                NodeID
}

// staircase holds the waiting subcones of one gap between walls. None contains
// another's apex, so from left to right their rightward depths rise and their
// leftward depths fall. Its blocks are short, so a change moves little memory,
// and none is empty.
type staircase [][]subcone

const maxSteps = 48

// sweepState works on the staircases of one sweep. It gathers their links, and recycles their blocks.
type sweepState struct {
	links []Link
	spare [][]subcone
}

func (m *sweepState) newBlock(steps []subcone) []subcone {
	if len(m.spare) == 0 {
		return append(make([]subcone, 0, maxSteps+1), steps...)
	}
	block := m.spare[len(m.spare)-1]
	m.spare = m.spare[:len(m.spare)-1]
	return append(block[:0], steps...)
}

func (m *sweepState) discard(blocks ...[]subcone) { m.spare = append(m.spare, blocks...) }

// span is the subcones from start up to end of one block.
type span struct{ block, start, end int }

// meet links a node, given as its own subcone, to all those that hold it. It
// removes them, but for the span that it returns. The staircase must not be empty.
func (m *sweepState) meet(s *staircase, node subcone) (met span) {
	blocks := *s
	for count := len(blocks); count > 1; count -= count / 2 {
		met.block += count / 2 & isLeftOf(&blocks[met.block+count/2][0], node)
	}
	steps := blocks[met.block]
	for count := len(steps); count > 1; count -= count / 2 {
		met.end += count / 2 & isLeftOf(&steps[met.end+count/2], node)
	}
	met.end += 1 & isLeftOf(&steps[met.end], node)
	for {
		for met.start = met.end; met.start > 0 && steps[met.start-1].leftward < node.leftward; met.start-- {
			m.links = append(m.links, Link{steps[met.start-1].apex, node.apex})
		}
		if met.start > 0 || met.block == 0 {
			return met
		}
		blocks[met.block] = slices.Delete(steps, 0, met.end)
		if len(blocks[met.block]) == 0 {
			m.discard(steps)
			blocks = slices.Delete(blocks, met.block, met.block+1)
			*s = blocks
		}
		steps = blocks[met.block-1]
		met.block, met.end = met.block-1, len(steps)
	}
}

// isLeftOf is a mask, all ones or none, as a search's branches cannot be predicted.
func isLeftOf(step *subcone, node subcone) int {
	_, borrow := bits.Sub64(step.rightward, node.rightward, 0)
	return -int(borrow)
}

// pass meets a node that has no walls, whose own cone then takes the place of those that held it.
func (m *sweepState) pass(s *staircase, node subcone) {
	if len(*s) == 0 {
		*s = m.extend(*s, node)
		return
	}
	met := m.meet(s, node)
	steps := slices.Replace((*s)[met.block], met.start, met.end, node)
	(*s)[met.block] = steps
	if len(steps) > maxSteps {
		(*s)[met.block] = steps[:maxSteps/2]
		*s = slices.Insert(*s, met.block+1, m.newBlock(steps[maxSteps/2:]))
	}
}

// split meets a node, and gives the subcones that pass to its left and to its right.
func (m *sweepState) split(s staircase, node subcone) (left, right staircase) {
	if len(s) == 0 {
		return nil, nil
	}
	met := m.meet(&s, node)
	steps := s[met.block]
	if met.end < len(steps) {
		right = staircase{m.newBlock(steps[met.end:])}
	}
	right, left = append(right, s[met.block+1:]...), s[:met.block]
	if met.start > 0 {
		return append(left, steps[:met.start]), right
	}
	m.discard(steps)
	return left, right
}

// extend adds subcones at the right.
func (m *sweepState) extend(s staircase, steps ...subcone) staircase {
	if last := len(s) - 1; last >= 0 && len(s[last])+len(steps) <= maxSteps {
		s[last] = append(s[last], steps...)
		return s
	}
	return append(s, m.newBlock(steps))
}

// join puts two staircases side by side.
func (m *sweepState) join(left, right staircase) staircase {
	if len(left) == 0 {
		return right
	}
	if len(right) == 0 {
		return left
	}
	left = m.extend(left, right[0]...)
	m.discard(right[0])
	return append(left, right[1:]...)
}
