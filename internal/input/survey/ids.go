package survey

import (
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
)

const noNode = -1

// Match finds each of the survey's ids among some nodes', or returns -1. An id that has no exact
// match takes the one node that differs only in case, in leading zeros or in the separators of an address.
// Where either list is in hexadecimal, ids are matched by their values.
func (s *Survey) Match(nodes []string) (nodeOf []int, unknown []string) {
	nodeOf = matchExactly(s.IDs, nodes)
	if !slices.Contains(nodeOf, noNode) {
		return nodeOf, nil
	}
	s.matchRest(nodeOf, nodes, normalisedID, normalisedID)
	if ownBase, theirBase := baseOf(s.IDs), baseOf(nodes); ownBase == 16 || theirBase == 16 {
		byValue := slices.Repeat([]int{noNode}, len(s.IDs))
		s.matchRest(byValue, nodes, valueIn(ownBase), valueIn(theirBase))
		if s.isBetterMatch(byValue, nodeOf, nodes) {
			nodeOf = byValue
		}
	}
	for number, id := range s.IDs {
		if nodeOf[number] == noNode {
			unknown = append(unknown, id)
		}
	}
	return nodeOf, unknown
}

// isBetterMatch wants no fewer ids matched, and among them one that only hexadecimal explains.
func (s *Survey) isBetterMatch(byValue, byText []int, nodes []string) bool {
	gained, isExplained := 0, false
	for number, node := range byValue {
		if byText[number] != noNode {
			gained--
		}
		if node != noNode {
			gained++
			isHex := isPlainlyHex(s.IDs[number]) || isPlainlyHex(nodes[node])
			isExplained = isExplained || node != byText[number] && isHex
		}
	}
	return gained >= 0 && isExplained
}

func matchExactly(ids, nodes []string) []int {
	numbers := make(map[string]int, len(ids))
	for number, id := range ids {
		numbers[id] = number
	}
	nodeOf := slices.Repeat([]int{noNode}, len(ids))
	for node, id := range nodes {
		if number, found := numbers[id]; found {
			nodeOf[number] = node
		}
	}
	return nodeOf
}

// matchRest matches each id that has no node to the only free one with its key.
func (s *Survey) matchRest(nodeOf []int, nodes []string, ownKey, nodeKey func(id string) string) {
	isTaken := map[int]bool{}
	for _, node := range nodeOf {
		isTaken[node] = true
	}
	free := map[string]int{}
	for node, id := range nodes {
		if isTaken[node] {
			continue
		}
		key := nodeKey(id)
		if _, isShared := free[key]; isShared {
			node = noNode
		}
		free[key] = node
	}
	for number, id := range s.IDs {
		key := ownKey(id)
		if node, found := free[key]; found && nodeOf[number] == noNode {
			nodeOf[number] = node
			delete(free, key)
		}
	}
}

var addressSeparators = strings.NewReplacer(":", "", "-", "")

func normalisedID(id string) string {
	id = strings.TrimSuffix(strings.ToLower(id), ".0")
	const shortestAddress = len("00:00:00:00:00:00")
	if len(id) >= shortestAddress {
		id = addressSeparators.Replace(id)
	}
	return strings.TrimLeft(id, "0")
}

// hexValue reads 1a, 001A, 0x1a and 00:1a.
func hexValue(id string) (value uint64, ok bool) {
	if len(id) >= len("00:00") && strings.IndexAny(id, ":-") == 2 {
		id = addressSeparators.Replace(id)
	}
	value, err := strconv.ParseUint(strings.TrimPrefix(strings.ToLower(id), "0x"), 16, 64)
	return value, err == nil
}

func isPlainlyHex(id string) bool {
	_, isHex := hexValue(id)
	return isHex && strings.ContainsAny(id, "abcdefxABCDEFX")
}

// baseOf judges a list of ids as a whole. A stray name such as e1 among numbers does not make it hexadecimal.
func baseOf(ids []string) int {
	var numbers, plainlyHex int
	var isPadded bool
	for _, id := range ids {
		if _, isHex := hexValue(id); !isHex {
			continue
		}
		numbers++
		if isPlainlyHex(id) {
			plainlyHex++
			isPadded = isPadded || id[0] == '0'
		}
	}
	if isPadded || plainlyHex >= 2 && plainlyHex < numbers && 8*plainlyHex >= numbers {
		return 16
	}
	return 10
}

// valueIn returns a key that is the same for one number in any base. A name keeps its normalised form.
func valueIn(base int) func(id string) string {
	return func(id string) string {
		if value, isHex := hexValue(id); isHex && base == 16 {
			id = strconv.FormatUint(value, 10)
		}
		return normalisedID(id)
	}
}

// warnOfSimilarIDs names ids that are probably one node's, spelt in two ways.
func (r *reader) warnOfSimilarIDs() error {
	firsts := map[string]string{}
	var pairs format.Tally
	for _, id := range r.IDs {
		key := normalisedID(strings.TrimSuffix(norm.NFKC.String(id), "."))
		if first, isAlike := firsts[key]; isAlike {
			pairs.Add(first + " and " + id)
		} else {
			firsts[key] = id
		}
	}
	if pairs.Count > 0 {
		r.warn("ids that differ only in spelling are read as different nodes: %s; if they are one node, "+
			"spell it one way", &pairs)
	}
	return nil
}

// Some lists the first few of some ids, fit for a message.
func Some(ids []string) string { return format.Some(lists.Map(ids, format.Shorten)) }
