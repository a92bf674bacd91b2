package report

import (
	"fmt"
	"io"
	"strings"
	"time"
)

// Progress draws a bar of frames on a terminal. The usual library for this links an HTTP server,
// which would slow the start of every command.
type Progress struct {
	Writer io.Writer
	Total  int

	done         int
	began, drawn time.Time
}

// Advance counts a frame.
func (p *Progress) Advance() {
	const width, period = 30, 100 * time.Millisecond
	now := time.Now()
	p.done++
	if p.done == 1 {
		p.began = now
	}
	if now.Sub(p.drawn) < period {
		return
	}
	p.drawn = now
	left := now.Sub(p.began) / time.Duration(max(p.done-1, 1)) * time.Duration(p.Total-p.done)
	bar := strings.Repeat("=", width*p.done/p.Total)
	fmt.Fprintf(p.Writer, "\r[%-*s] %d/%d frames, %s left\x1b[K", width, bar, p.done, p.Total, left.Round(time.Second))
}

// Clear removes the bar.
func (p *Progress) Clear() { fmt.Fprint(p.Writer, "\r\x1b[K") }
