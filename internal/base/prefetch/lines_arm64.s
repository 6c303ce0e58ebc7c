#include "textflag.h"

// func Lines(from Address, count int)
TEXT ·Lines(SB), NOSPLIT, $0-16
	MOVD from+0(FP), R0
	MOVD count+8(FP), R1

next:
	PRFM (R0), PLDL1KEEP
	ADD  $64, R0
	SUBS $1, R1
	BGT  next
	RET

// func Goroutine() Address
TEXT ·Goroutine(SB), NOSPLIT, $0-8
	MOVD g, ret+0(FP)
	RET

// func Captured(function func() (struct{}, bool)) (first, second Address)
TEXT ·Captured(SB), NOSPLIT, $0-24
	MOVD function+0(FP), R0
	MOVD 8(R0), R1
	MOVD 16(R0), R2
	MOVD R1, first+8(FP)
	MOVD R2, second+16(FP)
	RET
