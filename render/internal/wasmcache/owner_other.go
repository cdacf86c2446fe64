//go:build !unix

package wasmcache

// owned holds wherever the cache folder lies in the user's own profile.
func owned(string) bool { return true }

func writableByOthers(string) bool { return false }
