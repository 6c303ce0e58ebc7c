package sweep

import "testing"

func TestASweepRunsWithAFileInEverySection(t *testing.T) {
	const study = `
nodes: {file: nodes.csv}
relays: {file: relays.csv}
obstacles: {file: walls.wkt}
radio: {links: {file: links.csv, missing: unmeasured}}
plan: {sites: {file: sites.csv}}
traffic: {messages: 2}`
	dir, out := t.TempDir(), t.TempDir()
	for name, text := range map[string]string{
		"nodes.csv": "id,x,y\na,0,0\nb,20,0", "relays.csv": "id,x,y\nr,10,1", "sites.csv": "id,x,y\nlamp,5,5",
		"walls.wkt": "LINESTRING (0 9, 9 9)", "links.csv": "src,dst,pdr\na,b,1",
	} {
		write(t, text, dir, name)
	}
	first := complete(t, must(NewPlan(documentIn(dir, study))), out)
	check(t, first.Err())
	want(t, "runs done", first.Ran, 1)

	write(t, "id,x,y\nlamp,6,6", dir, "sites.csv")
	want(t, "runs reused after a change of sites", complete(t, must(NewPlan(documentIn(dir, study))), out).Reused, 1)
}
