package table

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/width"
)

// currencyWords are the usual codes and abbreviations, in lower case.
var currencyWords = strings.Fields("eur euro euros usd gbp chf cad aud nzd sek nok dkk isk pln czk huf ron bgn jpy " +
	"cny rmb krw inr sgd hkd twd brl mxn zar aed ils uah rub kr zł kč ft fr sfr lei rs 円 元")

// IsCurrency reports whether a word names a currency.
func IsCurrency(word string) bool { return slices.Contains(currencyWords, strings.ToLower(word)) }

var (
	// priceCell captures what stands before the number, the number, and what follows it, without the dash of "120,-".
	priceCell = regexp.MustCompile(`^([^\d(+−-]*?)\s*([(+−-]?\s*[.,]?\d.*?|-)` +
		`(?:[.,][-–—]+)?\s*([\pL\p{Sc}]+\.?)?$`)
	// currencySign matches €, US$ and R$, but neither k€ nor ¢, which change the amount.
	currencySign = regexp.MustCompile(`^(?:[^\P{Sc}¢]|(?:US|CA?|AU?|NZ|HK|NT|MX|R|S)\$)$`)
)

// SplitPrice separates a cell such as "€ 1.200,-" or "120 USD" into its number and its currency, if any.
// Anything else is returned whole, as the number.
func SplitPrice(cell string) (number, currency string) {
	cell = strings.Join(strings.Fields(width.Narrow.String(cell)), " ")
	match := priceCell.FindStringSubmatch(cell)
	if match == nil {
		return cell, ""
	}
	currency = strings.TrimSuffix(match[1]+match[3], ".")
	if currency != "" && !IsCurrency(currency) && !currencySign.MatchString(currency) {
		return cell, ""
	}
	return match[2], currency
}

// IsAmbiguous reports a number such as 1,200 or 1.200, whose mark may be decimal or may group thousands.
func IsAmbiguous(number string) bool { return eitherWay.MatchString(number) }

// OwnMark returns the decimal mark that a number shows by itself, or 0.
func OwnMark(number string) byte {
	var evidence DecimalEvidence
	evidence.See(number, func() string { return "" })
	return evidence.Mark
}
