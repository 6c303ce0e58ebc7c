package loader

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/input/table"
)

// mostCost is the limit of the scenario's own prices.
const mostCost = 1e12

var (
	costWords = strings.Fields("cost costs price sitecost siteprice installcost kosten preis prix coût cout precio " +
		"coste costo prezzo prijs pris preço custo cena koszt")
	// costQualifiers may stand beside those in a heading without changing its meaning.
	costQualifiers = strings.Fields("site install installation mounting total extra in tags")
)

// readCosts gives each site of a file its cost. To a plan with neither prices nor gateways, a column of that name
// may mean anything, so one that cannot be read is no error.
func (ld *loader) readCosts(l *layer, decimal string, details []SiteDetails) error {
	column, unread := l.findCostColumn()
	costs, err := l.costsIn(column, decimal)
	if ld.Plan.Cost.IsGiven() || ld.Plan.BuysGateways() {
		if err != nil {
			return err
		}
		for _, name := range unread {
			ld.warn(`%s: read no costs from %q; if it holds them, make it the only column named "cost"`,
				l.origin, format.Shorten(name))
		}
	}
	for i, cost := range costs {
		details[i].Cost = cost
	}
	return nil
}

// findCostColumn returns the first column that holds costs, or "", and the others whose headings mention one.
func (l *layer) findCostColumn() (column string, unread []string) {
	isCostWord := func(word string) bool { return slices.Contains(costWords, word) }
	changesMeaning := func(word string) bool {
		return !isCostWord(word) && !table.IsCurrency(word) && !slices.Contains(costQualifiers, word)
	}
	isSeen := map[string]bool{}
	for _, columns := range l.properties {
		for _, each := range columns {
			if isSeen[each.Key] {
				continue
			}
			isSeen[each.Key] = true
			switch words := format.Words(each.Key); {
			case !slices.ContainsFunc(words, isCostWord):
			case column == "" && !slices.ContainsFunc(words, changesMeaning):
				column = each.Key
			default:
				unread = append(unread, each.Key)
			}
		}
	}
	return column, unread
}

func (l *layer) costsIn(column, decimal string) (costs []float64, err error) {
	if column == "" {
		return nil, nil
	}
	cellError := func(site int, problem error) error {
		cell := valueOf(l.properties[site], column)
		return l.siteError(site, fmt.Errorf("%s is %q, %w", format.Text(column), format.Shorten(cell), problem))
	}
	var numbers []string
	usual := ""
	for i, columns := range l.properties {
		number, currency := table.SplitPrice(valueOf(columns, column))
		usual = cmp.Or(usual, currency)
		if currency != "" && !strings.EqualFold(currency, usual) {
			return nil, cellError(i, fmt.Errorf("and an earlier one is in %s; write all in one currency", usual))
		}
		numbers = append(numbers, number)
	}
	marks := costMarks{column: table.DecimalMarks[decimal], file: l.decimalMark}
	shown := lists.Distinct(lists.Filter(lists.Map(numbers, table.OwnMark), func(mark byte) bool { return mark != 0 }))
	// The numbers that a workbook stores have a point, whatever mark its text has.
	if marks.column == 0 && len(shown) == 1 && (marks.file != 0 || shown[0] == ',') {
		marks.column = shown[0]
	}
	costs = make([]float64, len(numbers))
	for i, number := range numbers {
		if costs[i], err = marks.parse(number); err != nil {
			return nil, cellError(i, err)
		}
	}
	return costs, nil
}

// costMarks are the decimal marks of a column of costs, and of the positions in a table of text. 0 is unknown.
type costMarks struct{ column, file byte }

func (m costMarks) parse(number string) (float64, error) {
	if table.IsMissing(number) {
		return 0, nil
	}
	mark := cmp.Or(table.OwnMark(number), '.')
	if table.IsAmbiguous(number) {
		mark = m.markOfAmbiguous(number)
	}
	cost, isNumber := table.ParseNumber(number, mark)
	switch {
	case mark == 0:
		return 0, errAmbiguousCost
	case cost < 0 || strings.IndexAny(number, "-−(") == 0:
		return 0, errNegativeCost
	case !isNumber || cost > mostCost:
		return 0, errNoCost
	}
	return cost, nil
}

var (
	errAmbiguousCost = errors.New("whose mark may be decimal or may group thousands; " +
		"write it without that mark, or with two decimals")
	errNegativeCost = errors.New("but a cost cannot be negative; write 0, or leave it empty")
	errNoCost       = errors.New("which is not a price; write one number, or leave it empty")
)

// markOfAmbiguous returns the decimal mark with which to read a number such as 1,200, or 0. Few prices have three
// decimals, so that reading needs more evidence than the positions give.
func (m costMarks) markOfAmbiguous(number string) byte {
	written := number[len(number)-len(",200")]
	isStored := m.file == 0 && written == '.' && !strings.HasSuffix(number, "0")
	switch {
	case isStored:
		return '.'
	case m.column != 0:
		return m.column
	case m.file != written:
		return m.file
	}
	return 0
}
