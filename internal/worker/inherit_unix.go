//go:build unix

package worker

import (
	"os"
	"os/exec"
	"syscall"
)

// inherit lets a command have a file, and returns the descriptor that it has there.
func inherit(command *exec.Cmd, file *os.File) uintptr {
	command.ExtraFiles = append(command.ExtraFiles, file)
	return uintptr(2 + len(command.ExtraFiles))
}

// inherited returns a pipe from the parent, which this process's own children do not get.
func inherited(descriptor uintptr) *os.File {
	syscall.CloseOnExec(int(descriptor))
	return os.NewFile(descriptor, "pipe")
}
