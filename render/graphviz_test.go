package render

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

// The cache is moved only if wasmcache is initialised before go-graphviz, which
// a new import can change; and that shows only in a new process.
func TestGraphvizCacheIsPrivate(t *testing.T) {
	const inner = "LOOKAHEAD_TEST_TMPDIR"
	if want := os.Getenv(inner); want != "" {
		if os.TempDir() != want {
			t.Errorf("the temporary folder is left as %s", os.TempDir())
		}
		return
	}
	if runtime.GOOS != "linux" {
		t.Skip("the test knows the cache's place only on Linux")
	}
	cache, shared := t.TempDir(), t.TempDir()
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	cmd.Env = append(os.Environ(), "XDG_CACHE_HOME="+cache, "TMPDIR="+shared, inner+"="+shared)
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	if _, err := os.Stat(filepath.Join(shared, "go-graphviz")); err == nil {
		t.Error("the cache is in the shared folder")
	}
	if _, err := os.Stat(filepath.Join(cache, "lookahead", "graphviz", "go-graphviz")); err != nil {
		t.Error(err)
	}
}
