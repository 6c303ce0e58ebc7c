package sim

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"testing"
	"time"
)

func collectorSetting(name string) uint64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

func awaitUsualCollection() {
	for runtime.GC(); isCollectionPostponed.Load(); runtime.GC() {
		time.Sleep(time.Millisecond)
	}
}

func TestOnlyTheNextCollectionIsPostponed(t *testing.T) {
	const usual, bytes = 80, 1 << 28
	awaitUsualCollection()
	defer debug.SetGCPercent(debug.SetGCPercent(usual))
	postponeCollection(bytes)
	postponeCollection(bytes) // as by a second run of a sweep
	if goal := collectorSetting("/gc/heap/goal:bytes"); goal < bytes {
		t.Errorf("the next collection comes at %d bytes, want at least %d", goal, bytes)
	}
	awaitUsualCollection()
	if percent := collectorSetting("/gc/gogc:percent"); percent != usual {
		t.Errorf("GOGC is left at %d, want %d", percent, usual)
	}
}

func TestALateCollectionLeavesTheCallersOwnSetting(t *testing.T) {
	const own = 25
	awaitUsualCollection()
	resume := postponeCollection(1 << 28)
	resume()
	defer debug.SetGCPercent(debug.SetGCPercent(own))
	runtime.GC()
	resume()
	if percent := collectorSetting("/gc/gogc:percent"); percent != own {
		t.Errorf("GOGC is %d, want %d", percent, own)
	}
}
