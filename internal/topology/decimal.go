package topology

// threeDigits spells each number below a thousand.
var threeDigits = func() (table [1000][3]byte) {
	for n := range table {
		table[n] = [3]byte{'0' + byte(n/100), '0' + byte(n/10%10), '0' + byte(n%10)}
	}
	return table
}()

// AppendDecimal writes value ÷ 10^decimals exactly, with no trailing zeros. It takes up to 19 decimals.
func AppendDecimal(text []byte, value int64, decimals int) []byte {
	if value < 0 {
		text, value = append(text, '-'), -value
	}
	const zeros = "000000000000000000000"
	var digits [len(zeros)]byte
	copy(digits[:], zeros)
	first := len(digits)
	for rest := uint64(value); rest > 0; rest /= 1000 {
		first -= 3
		*(*[3]byte)(digits[first:]) = threeDigits[rest%1000]
	}
	point, end := len(digits)-decimals, len(digits)
	first = min(first, point-1)
	for first < point-1 && digits[first] == '0' {
		first++
	}
	for end > point && digits[end-1] == '0' {
		end--
	}
	text = append(text, digits[first:point]...)
	if end > point {
		text = append(append(text, '.'), digits[point:end]...)
	}
	return text
}
