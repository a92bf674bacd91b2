package api

import (
	"os"
	"sync/atomic"
	"time"
)

const exitPatience = 2 * time.Second

// Abandon makes Exit skip the destructors, which are not safe to run while a driver's threads are still at work.
func Abandon() { abandoned.Store(true) }

var abandoned atomic.Bool

// Exit ends the process. Once the loader is open it goes through the C library, so that layers and drivers
// run their destructors and flush their files, which os.Exit skips. They get two seconds for that.
func Exit(code int) {
	if loader := loaded.Load(); loader != nil && !abandoned.Load() {
		if exit := cExit(); exit != 0 {
			time.AfterFunc(exitPatience, func() { os.Exit(code) })
			finalize(*loader)
			call(exit, uintptr(code))
		}
	}
	os.Exit(code)
}
