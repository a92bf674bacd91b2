//go:build !linux

package toolchain

import (
	"os"
	"os/exec"
	"time"
)

func adapt(*exec.Cmd) {}

// killTree kills only the process itself, which may have ended already. A wrapper script should exec its compiler.
func killTree(process *os.Process) { _ = process.Kill() }

// confine does nothing: only Linux can set another process's limits. The timeout still holds.
func confine(int, time.Duration) {}
