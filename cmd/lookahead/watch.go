package main

import (
	"fmt"
	"os"
	"sync"
	"time"
)

// A watchList is the files and folders that a run has read, each as it was just before.
type watchList struct{ sync.Map }

func stateOf(path string) string {
	info, err := os.Stat(path)
	if err != nil {
		return "missing"
	}
	if info.IsDir() { // by its names, since writing into it is no change of input
		entries, _ := os.ReadDir(path)
		return fmt.Sprint(entries)
	}
	return fmt.Sprint(info.Size(), info.ModTime().UnixNano())
}

func (w *watchList) add(path string) {
	if w != nil && path != stdinName {
		w.LoadOrStore(path, stateOf(path))
	}
}

func (w *watchList) changed() (changed bool) {
	w.Range(func(path, state any) bool {
		changed = stateOf(path.(string)) != state
		return !changed
	})
	return changed
}

// watching runs a job once or, if watch is set, again whenever one of its
// inputs changes. It looks at them in turn, which also notices an editor that
// saves by renaming, and works on any file system.
func (a *app) watching(watch bool, job func() error) error {
	const interval = 250 * time.Millisecond
	if !watch {
		return job()
	}
	for {
		a.watched = &watchList{}
		_ = a.conclude(job()) // a failed run has been reported, and the next save may mend it
		a.say("Watching for changes; Ctrl-C stops.")
		for time.Sleep(interval); !a.watched.changed(); {
			time.Sleep(interval)
		}
	}
}
