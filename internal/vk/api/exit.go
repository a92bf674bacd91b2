package api

import (
	"os"
	"time"
)

const exitPatience = 2 * time.Second

// Exit ends the process. Once the loader is open it goes through the C library, so that layers and drivers
// run their destructors and flush their files, which os.Exit skips. They get two seconds for that.
func Exit(code int) {
	if loaded.Load() {
		if exit := cExit(); exit != 0 {
			time.AfterFunc(exitPatience, func() { os.Exit(code) })
			call(exit, uintptr(code))
		}
	}
	os.Exit(code)
}
