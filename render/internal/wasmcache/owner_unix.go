//go:build unix

package wasmcache

import (
	"os"
	"syscall"
)

// owned reports whether a folder is this user's. Root may change anyone's
// folder, and must not run code from it.
func owned(folder string) bool {
	var stat syscall.Stat_t
	return syscall.Stat(folder, &stat) == nil && int(stat.Uid) == os.Geteuid()
}

func writableByOthers(folder string) bool {
	info, err := os.Stat(folder)
	return err == nil && info.Mode()&0o022 != 0
}
