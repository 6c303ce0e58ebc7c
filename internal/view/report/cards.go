package report

// card is a figure, with how many cards share its row at each of the widths that page.css knows.
type card struct {
	figure
	Wide, Medium, Narrow int
}

// cardsOf lays figures out in even rows, which a style sheet cannot do by itself.
func cardsOf(figures []figure) []card {
	const mostWide, mostMedium, mostNarrow = 7, 4, 2
	count := len(figures)
	wide, medium, narrow := rowSizes(count, mostWide), rowSizes(count, mostMedium), rowSizes(count, mostNarrow)
	cards := make([]card, count)
	for i, f := range figures {
		cards[i] = card{f, wide[i], medium[i], narrow[i]}
	}
	return cards
}

// rowSizes gives the size of each card's row. The shorter rows come first, as the first cards matter most.
func rowSizes(cards, mostInRow int) (sizes []int) {
	for rows := (cards + mostInRow - 1) / mostInRow; rows > 0; rows-- {
		size := (cards - len(sizes)) / rows
		for range size {
			sizes = append(sizes, size)
		}
	}
	return sizes
}
