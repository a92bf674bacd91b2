//go:build !windows

package api

import "github.com/ebitengine/purego"

// symbol opens a library for good and finds a function in it.
func symbol(library, name string) (uintptr, error) {
	handle, err := purego.Dlopen(library, purego.RTLD_NOW|purego.RTLD_LOCAL)
	if err != nil {
		return 0, err
	}
	return purego.Dlsym(handle, name)
}

// cExit returns the C library's exit, or 0.
func cExit() uintptr {
	address, _ := purego.Dlsym(purego.RTLD_DEFAULT, "exit")
	return address
}
