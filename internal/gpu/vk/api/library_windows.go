package api

import (
	"fmt"

	"golang.org/x/sys/windows"
)

// symbol opens a library for good and finds a function in it.
// The working folder, which may hold anyone's scenes, is not searched.
func symbol(library, name string) (uintptr, error) {
	handle, err := windows.LoadLibraryEx(library, 0, windows.LOAD_LIBRARY_SEARCH_DEFAULT_DIRS)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", library, err)
	}
	return windows.GetProcAddress(handle, name)
}

// cExit returns 0: Windows tells every library when a process ends.
func cExit() uintptr { return 0 }
