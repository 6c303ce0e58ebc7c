package scenario

import "time"

// The limits of a scenario. Each is checked before the memory or time that it guards is spent.
const (
	// MaxFileBytes is the largest scenario file.
	MaxFileBytes = 32 << 20
	// MaxNodes is the most sensors that a scenario may list and generate in total.
	MaxNodes = 20_000_000
	// MaxMessages is the largest count of messages.
	MaxMessages = 1_000_000_000_000
	// MaxRuns is the most runs in a sweep: its settings times its seeds.
	MaxRuns = 1_000_000
	// MaxTime is fifty years, so that five such times add up within int64 nanoseconds.
	MaxTime = 50 * year

	maxSeparators  = 3_000_000 // lines and commas in a file
	maxDepth       = 32        // levels of nested lists and sections
	maxAliasValues = 1_000_000 // values that aliases add to those written
	maxKeyBytes    = 200       // even escaped, a key stays within the 1024 characters that YAML allows
	maxErrors      = 50        // errors reported in full; the rest are counted

	maxScannedBytes = 2 * MaxFileBytes // a file with its placeholders

	maxTimeText = "50y" // MaxTime, as it is typed

	day  = 24 * time.Hour
	year = 365*day + day/4 // as in the lifetimes that are printed
)
