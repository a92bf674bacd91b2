package worker

import (
	"os"
	"os/exec"
	"syscall"
)

// inherit lets a command have a file, and returns the handle that it has there.
func inherit(command *exec.Cmd, file *os.File) uintptr {
	if command.SysProcAttr == nil {
		command.SysProcAttr = &syscall.SysProcAttr{}
	}
	handle := syscall.Handle(file.Fd())
	_ = syscall.SetHandleInformation(handle, syscall.HANDLE_FLAG_INHERIT, syscall.HANDLE_FLAG_INHERIT) // if this fails, so does Start
	command.SysProcAttr.AdditionalInheritedHandles = append(command.SysProcAttr.AdditionalInheritedHandles, handle)
	return uintptr(handle)
}

// inherited returns a pipe from the parent, which this process's own children do not get.
func inherited(handle uintptr) *os.File {
	syscall.CloseOnExec(syscall.Handle(handle))
	return os.NewFile(handle, "pipe")
}
