// Package wasmcache moves go-graphviz's cache of native code to a private folder.
//
// That library compiles Graphviz while it is being initialised, keeps the
// result under os.TempDir, and panics if the files there belong to another
// user, are damaged or cannot be written. Its only control is the environment.
// Go initialises the packages that are ready in the order of their import
// paths, and the library waits for "path/filepath". This package's path sorts
// before that, so it runs first as long as it imports nothing that sorts later.
package wasmcache

import (
	"hash/crc32"
	"os"
)

// variables are those from which os.TempDir is taken on Unix and on Windows.
var variables = [...]string{"TMPDIR", "TMP"}

var (
	saved [len(variables)]*string
	ready string // holds a cache that was complete when it was put there
	fresh string // is being filled by this process

	found int // the entries that ready had, if this process uses it
)

const (
	stampName = "/stamp"
	cacheSize = 8 << 20
)

func init() {
	folder := choose()
	for i, name := range variables {
		if old, set := os.LookupEnv(name); set {
			saved[i] = &old
		}
		_ = os.Setenv(name, folder) // the library then uses the shared folder, as it would anyway
	}
}

// choose returns the folder to use, or the null device for no cache.
func choose() string {
	base, err := os.UserCacheDir()
	if err != nil || os.MkdirAll(base+"/lookahead", 0o700) != nil {
		return os.DevNull
	}
	base += "/lookahead"
	exposed := writableByOthers(base)
	// Only a folder's owner can change its mode.
	if os.Chmod(base, 0o700) != nil || !owned(base) {
		return os.DevNull
	}
	ready, found = base+"/graphviz", 0
	if exposed { // the stamp shows damage, but not who wrote the code
		_ = os.RemoveAll(ready)
	} else if sound(ready) {
		found = count(ready)
		return ready
	}
	folder, err := os.MkdirTemp(base, "new-")
	if err != nil {
		return os.DevNull
	}
	if os.WriteFile(folder+stampName, make([]byte, cacheSize), 0o600) != nil || os.Remove(folder+stampName) != nil {
		_ = os.RemoveAll(folder) // the disk is full
		return os.DevNull
	}
	fresh = folder
	return fresh
}

// sound reports whether a cache is this user's, and as it was when it was published.
func sound(folder string) bool {
	stamp, err := os.ReadFile(folder + stampName)
	return err == nil && owned(folder) && string(stamp) == checksum(folder+"/go-graphviz")
}

// count returns the number of files and folders under a folder, without reading any file.
func count(folder string) int {
	entries, _ := os.ReadDir(folder)
	n := len(entries)
	for _, entry := range entries {
		if entry.IsDir() {
			n += count(folder + "/" + entry.Name())
		}
	}
	return n
}

// checksum sums up the names, modes and contents of the files under a folder.
func checksum(folder string) string {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return "unreadable"
	}
	var sum []byte
	for _, entry := range entries {
		path := folder + "/" + entry.Name()
		info, err := entry.Info()
		if err != nil {
			return "unreadable"
		}
		if sum = append(sum, entry.Name()+info.Mode().String()...); entry.IsDir() {
			sum = append(sum, checksum(path)...)
			continue
		}
		file, err := os.Open(path)
		if err != nil {
			return "unreadable"
		}
		crc := crc32.NewIEEE()
		_, _ = file.WriteTo(crc) // a short read changes the sum
		_ = file.Close()
		sum = crc.Sum(sum)
	}
	return string(sum)
}

// Restore gives the environment back, and publishes a newly filled cache. The
// package that imports go-graphviz calls it from its own init.
func Restore() {
	for i, name := range variables {
		if saved[i] == nil {
			_ = os.Unsetenv(name)
		} else {
			_ = os.Setenv(name, *saved[i])
		}
	}
	// Another version of the library, or another processor, adds its own entry to a sound cache.
	if found > 0 && count(ready) != found {
		_ = os.WriteFile(ready+stampName, []byte(checksum(ready+"/go-graphviz")), 0o600)
	}
	if fresh == "" {
		return
	}
	// Such a process may be compiling now, and then needs its folder to outlast the replacement.
	versions, _ := os.ReadDir(ready + "/go-graphviz")
	for _, version := range versions {
		if version.IsDir() {
			_ = os.Mkdir(fresh+"/go-graphviz/"+version.Name(), 0o700)
		}
	}
	if os.WriteFile(fresh+stampName, []byte(checksum(fresh+"/go-graphviz")), 0o600) == nil && os.Rename(fresh, ready) != nil {
		// Another process may have published a sound cache meanwhile, and others may be reading it.
		if !sound(ready) {
			_ = os.RemoveAll(ready)
			_ = os.Rename(fresh, ready)
		}
	}
	_ = os.RemoveAll(fresh)
}
