package format

import "testing"

func TestATableInEachLayout(t *testing.T) {
	table := Table{{"id", "µs", "note"}}
	table.Add("long", "7", "ok")
	for got, want := range map[string]string{
		table.Left():     "id    µs  note\nlong  7   ok\n",
		table.Right():    "    id  µs  note\n  long   7  ok\n",
		table.Markdown(): "| id | µs | note |\n|---|---|---|\n| long | 7 | ok |\n",
	} {
		if got != want {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	}
}
