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
