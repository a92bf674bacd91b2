package movie

import (
	"io"
	"syscall"

	"golang.org/x/sys/unix"
)

// widen gives a pipe the most room that Linux allows by default, so that a frame passes with fewer switches between the two processes.
func widen(pipe io.Writer) {
	if file, ok := pipe.(syscall.Conn); ok {
		if raw, err := file.SyscallConn(); err == nil {
			_ = raw.Control(func(fd uintptr) { _, _ = unix.FcntlInt(fd, unix.F_SETPIPE_SZ, 1<<20) })
		}
	}
}
