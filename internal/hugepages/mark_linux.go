package hugepages

import "syscall"

func mark(bytes int) (isMarked bool) {
	return syscall.Madvise(make([]byte, bytes), syscall.MADV_HUGEPAGE) == nil
}
