package notation

import (
	"regexp"
	"sync"
)

// A lazyPattern is compiled when it is first used. A run needs few of them, and
// compiling all would take longer than reading most files.
type lazyPattern func() *regexp.Regexp

func lazy(expr string) lazyPattern {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}
