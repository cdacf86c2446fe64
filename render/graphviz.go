package render

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/goccy/go-graphviz"

	"lookahead/render/internal/wasmcache"
)

func init() { wasmcache.Restore() }

// All instances of Graphviz share one WebAssembly module, which is not safe
// for concurrent use, and each instance leaks; so there is one, behind a lock.
var (
	engineLock sync.Mutex
	engine     = sync.OnceValues(func() (*graphviz.Graphviz, error) { return graphviz.NewWithPlugins(context.Background()) })
)

// layOut runs Graphviz on DOT text.
func layOut(dot string, format graphviz.Format) ([]byte, error) {
	engineLock.Lock()
	defer engineLock.Unlock()
	gv, err := engine()
	if err != nil {
		return nil, fmt.Errorf("starting Graphviz: %w", err)
	}
	graph, err := graphviz.ParseBytes([]byte(dot))
	if err != nil || graph == nil {
		return nil, errors.Join(errors.New("reading a diagram into Graphviz"), err)
	}
	var out bytes.Buffer
	if err := errors.Join(gv.Render(context.Background(), graph, format, &out), graph.Close()); err != nil {
		return nil, fmt.Errorf("drawing a diagram: %w", err)
	}
	return out.Bytes(), nil
}
