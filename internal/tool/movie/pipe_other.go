//go:build !linux

package movie

import "io"

func widen(io.Writer) {}
