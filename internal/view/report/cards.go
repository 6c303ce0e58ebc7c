package report

// card is a figure, with how many cards share its row at each of the widths that page.css knows.
type card struct {
	figure
	Wide, Medium, Narrow int
}

// cardsOf lays figures out in even rows, which a style sheet cannot do by itself.
func cardsOf(figures []figure) []card {
	wide := rowSizes(len(figures), 7)
	medium := rowSizes(len(figures), 4)
	narrow := rowSizes(len(figures), 2)
	cards := make([]card, len(figures))
	for i, f := range figures {
		cards[i] = card{f, wide[i], medium[i], narrow[i]}
	}
	return cards
}

// rowSizes returns the size of each card's row. The shorter rows come first, as the first cards matter most.
func rowSizes(cards, maxPerRow int) (sizes []int) {
	for rows := (cards + maxPerRow - 1) / maxPerRow; rows > 0; rows-- {
		size := (cards - len(sizes)) / rows
		for range size {
			sizes = append(sizes, size)
		}
	}
	return sizes
}
