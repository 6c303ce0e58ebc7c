// Package parallel spreads independent pieces of work over the cores. Callers
// keep each piece's result apart, so that the core count reaches no output.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls work for 0 to count-1, and returns when all have ended.
func Each(count int, work func(i int)) {
	Shared(count, count, func(_, i int) { work(i) })
}

// Shared is Each for at most so many workers. It tells which of them, from 0 up, makes a call,
// so each may own scratch space.
func Shared(workers, count int, work func(worker, i int)) { Begin(workers, count, work).Finish() }

// Job is work that goes on beside its caller, who must finish or abandon it.
type Job struct {
	count  int
	work   func(worker, i int)
	next   atomic.Int64
	others sync.WaitGroup
}

// Begin is Shared, but returns at once. Worker 0 is the caller, and joins in at Finish.
func Begin(workers, count int, work func(worker, i int)) *Job {
	j := &Job{count: count, work: work}
	for worker := 1; worker < min(workers, count, runtime.GOMAXPROCS(0)); worker++ {
		j.others.Go(func() { j.drain(worker) })
	}
	return j
}

func (j *Job) drain(worker int) {
	for i := int(j.next.Add(1)) - 1; i < j.count; i = int(j.next.Add(1)) - 1 {
		j.work(worker, i)
	}
}

// Finish returns when all the calls have ended.
func (j *Job) Finish() {
	j.drain(0)
	j.others.Wait()
}

// Abandon returns when those that have begun have ended, and lets no other begin.
func (j *Job) Abandon() {
	j.next.Store(int64(j.count))
	j.others.Wait()
}

// Do runs tasks that share nothing that they change, and returns when all have ended.
func Do(tasks ...func()) {
	Each(len(tasks), func(i int) { tasks[i]() })
}

// pieces is enough to balance many cores, and few enough that each may own scratch space.
const pieces = 64

// Ranges cuts 0 to count-1 into runs, and calls work for each.
func Ranges(count int, work func(from, to int)) {
	Collect(count, func(from, to int) struct{} {
		work(from, to)
		return struct{}{}
	})
}

// Collect is Ranges with a result for each run, in order.
func Collect[T any](count int, work func(from, to int) T) []T {
	results := make([]T, min(pieces, count/256+1))
	Each(len(results), func(i int) {
		results[i] = work(count*i/len(results), count*(i+1)/len(results))
	})
	return results
}
