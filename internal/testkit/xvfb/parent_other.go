//go:build !linux

package xvfb

import "syscall"

func dieWithParent() *syscall.SysProcAttr { return nil }
