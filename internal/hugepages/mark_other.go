//go:build !linux

package hugepages

func mark(int) (isMarked bool) { return false }
