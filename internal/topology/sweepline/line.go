// Package sweepline owns the list of walls that a sweep's front cuts, from left
// to right. It works for any direction of sweep, and knows nothing of what the
// gaps between the walls hold.
package sweepline

import (
	"slices"

	"thetanet/internal/geometry/geom"
)

// Cut is a wall, directed with the sweep, and what lies in the gap to its right.
type Cut[Gap any] struct {
	geom.Segment
	Right Gap
}

// Line holds walls that do not cross, and a cursor between two of them. The
// zero value is an empty line.
type Line[Gap any] struct {
	leftmost Gap
	// blocks are short and never empty, so a change moves little memory.
	blocks [][]Cut[Gap]
	// The cursor is before cut index of block. Index is 0 only at the far left.
	block, index int
}

const maxBlock = 128

// Seek puts the cursor after every wall that passes left of p, and gives the
// gap there. The pointer holds until the next Insert or Remove.
func (l *Line[Gap]) Seek(p geom.Point) *Gap {
	l.block, l.index = 0, 0
	if len(l.blocks) == 0 {
		return &l.leftmost
	}
	for span := len(l.blocks); span > 1; span -= span / 2 {
		l.block += span / 2 & passesLeft(l.blocks[l.block+span/2][0].Segment, p)
	}
	cuts, at := l.blocks[l.block], 0
	for span := len(cuts); span > 1; span -= span / 2 {
		at += span / 2 & passesLeft(cuts[at+span/2].Segment, p)
	}
	l.index = at + 1&passesLeft(cuts[at].Segment, p)
	return l.Gap()
}

// passesLeft is a mask, all ones or none, as a search's branches cannot be predicted.
func passesLeft(wall geom.Segment, p geom.Point) int {
	return int(geom.Cross(wall.A, wall.B, p) >> 63)
}

// Gap gives the gap left of the cursor.
func (l *Line[Gap]) Gap() *Gap {
	if l.index == 0 {
		return &l.leftmost
	}
	return &l.blocks[l.block][l.index-1].Right
}

// Remove takes out the wall after the cursor if it ends at p, and gives the gap that was to its right.
func (l *Line[Gap]) Remove(p geom.Point) (right Gap, removed bool) {
	block, index := l.block, l.index
	if block < len(l.blocks) && index == len(l.blocks[block]) {
		block, index = block+1, 0
	}
	if block >= len(l.blocks) || l.blocks[block][index].B != p {
		return right, false
	}
	right = l.blocks[block][index].Right
	l.blocks[block] = slices.Delete(l.blocks[block], index, index+1)
	if len(l.blocks[block]) == 0 {
		l.blocks = slices.Delete(l.blocks, block, block+1)
	}
	return right, true
}

// Insert adds a wall before the cursor.
func (l *Line[Gap]) Insert(cut Cut[Gap]) {
	if len(l.blocks) == 0 {
		l.blocks = append(l.blocks, nil)
	}
	cuts := slices.Insert(l.blocks[l.block], l.index, cut)
	l.blocks[l.block] = cuts
	l.index++
	if half := maxBlock / 2; len(cuts) > maxBlock {
		l.blocks[l.block] = cuts[:half]
		l.blocks = slices.Insert(l.blocks, l.block+1, slices.Clone(cuts[half:]))
		if l.index > half {
			l.block, l.index = l.block+1, l.index-half
		}
	}
}
