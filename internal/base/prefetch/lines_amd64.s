#include "textflag.h"

// func Lines(from Address, count int)
TEXT ·Lines(SB), NOSPLIT, $0-16
	MOVQ from+0(FP), AX
	MOVQ count+8(FP), CX

next:
	PREFETCHT0 (AX)
	ADDQ       $64, AX
	DECQ       CX
	JG         next
	RET

// func Goroutine() Address
TEXT ·Goroutine(SB), NOSPLIT, $0-8
	MOVQ (TLS), AX
	MOVQ AX, ret+0(FP)
	RET

// func Captured(function func() (struct{}, bool)) (first, second Address)
TEXT ·Captured(SB), NOSPLIT, $0-24
	MOVQ function+0(FP), AX
	MOVQ 8(AX), CX
	MOVQ 16(AX), DX
	MOVQ CX, first+8(FP)
	MOVQ DX, second+16(FP)
	RET
