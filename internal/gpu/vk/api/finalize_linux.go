//go:build !cgo

package api

// A C program's start-up code asks exit to run the ELF destructors of its libraries. A Go program without cgo
// has no such code, so a layer that writes its capture or its log in a destructor would lose it.

import (
	"slices"
	"unsafe"

	"github.com/ebitengine/purego"
)

// linkMap is the public part of struct link_map in <link.h>.
type linkMap struct {
	base    unsafe.Pointer
	name    *byte
	dynamic *dynamicEntry
	next    *linkMap
}

// dynamicEntry is Elf64_Dyn.
type dynamicEntry struct {
	tag   int64
	value uintptr
}

// DT_NULL, DT_FINI_ARRAY and DT_FINI_ARRAYSZ.
const (
	tagEnd             = 0
	tagDestructors     = 26
	tagDestructorBytes = 28
)

// finalize runs the exit handlers, and then the destructors of the libraries that came after the loader.
func finalize(loaderName string) {
	const askForLinkMap = 2 // RTLD_DI_LINKMAP
	dlinfo, _ := purego.Dlsym(purego.RTLD_DEFAULT, "dlinfo")
	runHandlers, _ := purego.Dlsym(purego.RTLD_DEFAULT, "__cxa_finalize")
	loader, _ := purego.Dlopen(loaderName, purego.RTLD_NOW|purego.RTLD_LOCAL)
	if loader == 0 || dlinfo == 0 || runHandlers == 0 {
		return
	}
	purego.SyscallN(runHandlers, 0)
	library := new(*linkMap)
	if failed, _, _ := purego.SyscallN(dlinfo, loader, askForLinkMap, uintptr(unsafe.Pointer(library))); int32(failed) != 0 {
		return
	}
	// A library comes before those that it brought in, so this order finalizes it while they still work.
	for next := (*library).next; next != nil; next = next.next {
		for _, destructor := range slices.Backward(next.destructors()) {
			purego.SyscallN(destructor)
		}
	}
}

func (m *linkMap) destructors() []uintptr {
	var offset, bytes uintptr
	for entry := m.dynamic; entry.tag != tagEnd; entry = (*dynamicEntry)(unsafe.Add(unsafe.Pointer(entry), unsafe.Sizeof(*entry))) {
		switch entry.tag {
		case tagDestructors:
			offset = entry.value
		case tagDestructorBytes:
			bytes = entry.value
		}
	}
	return unsafe.Slice((*uintptr)(unsafe.Add(m.base, offset)), bytes/unsafe.Sizeof(offset))
}
