//go:build !linux

package shader

import (
	"os/exec"
	"time"
)

func adapt(*exec.Cmd) {}

// confine does nothing: only Linux can set another process's limits. The timeout still holds.
func confine(int, time.Duration) {}
