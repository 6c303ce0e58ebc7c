package sim

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
)

var isCollectionPostponed atomic.Bool

// postponeCollection is for a caller that is about to allocate so many bytes, and keep them all. Garbage collections on the
// way would free nothing, so the next one comes when it would if those were live already. After that, or after
// resume, all is as before.
func postponeCollection(bytes int) (resume func()) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/gogc:percent"}}
	metrics.Read(live)
	liveBytes, percent := int64(live[0].Value.Uint64()), int64(live[1].Value.Uint64())
	if liveBytes == 0 || percent < 0 || !isCollectionPostponed.CompareAndSwap(false, true) {
		return func() {}
	}
	usual := debug.SetGCPercent(int(percent + (100+percent)*int64(bytes)/liveBytes))
	resume = sync.OnceFunc(func() {
		debug.SetGCPercent(usual)
		isCollectionPostponed.Store(false)
	})
	// The next collection finds this unreachable. It holds a pointer, so that it shares its place with nothing.
	runtime.AddCleanup(new(*int), func(resume func()) { resume() }, resume)
	return resume
}
