// Package batch runs independent jobs on all cores, and reports them in order.
package batch

import (
	"fmt"
	"io"
	"runtime"
	"sync/atomic"
)

// Run calls work for each of n jobs, several at a time, and done for each
// result in the order of the jobs, so that output does not depend on timing.
// If progress is not nil, a line there counts the finished jobs.
func Run[T any](n int, progress io.Writer, work func(i int) T, done func(i int, result T)) {
	results := make([]chan T, n)
	for i := range results {
		results[i] = make(chan T, 1)
	}
	var next atomic.Int64
	for range min(n, runtime.GOMAXPROCS(0)) {
		go func() {
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				results[i] <- work(i)
			}
		}()
	}
	show := func(line string) {
		if progress != nil && n > 1 {
			_, _ = io.WriteString(progress, "\r\x1b[K"+line)
		}
	}
	for i, result := range results {
		show(fmt.Sprintf("%d of %d done", i, n))
		value := <-result
		show("")
		done(i, value)
	}
}
