//go:build unix

package worker

import (
	"os"
	"os/exec"
	"syscall"

	"golang.org/x/sys/unix"
)

// inherit lets a command have a file, and returns the descriptor that it has there.
func inherit(command *exec.Cmd, file *os.File) uintptr {
	// A descriptor from the shell keeps its number, since a path such as /dev/fd/3 may name it.
	for {
		given := copyIfGiven(uintptr(3 + len(command.ExtraFiles)))
		if given == nil {
			break
		}
		command.ExtraFiles = append(command.ExtraFiles, given)
	}
	command.ExtraFiles = append(command.ExtraFiles, file)
	return uintptr(2 + len(command.ExtraFiles))
}

// copyIfGiven duplicates a descriptor that this process was started with. Those that Go opens close on exec.
func copyIfGiven(descriptor uintptr) *os.File {
	if flags, err := unix.FcntlInt(descriptor, unix.F_GETFD, 0); err != nil || flags&unix.FD_CLOEXEC != 0 {
		return nil
	}
	duplicate, err := unix.FcntlInt(descriptor, unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return nil
	}
	return os.NewFile(uintptr(duplicate), "inherited")
}

// inherited returns a pipe from the parent, which this process's own children do not get.
func inherited(descriptor uintptr) *os.File {
	syscall.CloseOnExec(int(descriptor))
	return os.NewFile(descriptor, "pipe")
}
