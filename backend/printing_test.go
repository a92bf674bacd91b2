package backend

import (
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/vkrun/vkrun/internal/testkit/stack"
)

// slowLog counts a shader's messages, and takes long enough over each to lose any race with the end of a frame.
type slowLog struct{ messages atomic.Int32 }

func (l *slowLog) Write(line []byte) (int, error) {
	if strings.HasPrefix(string(line), "alone: 6") {
		time.Sleep(50 * time.Millisecond)
		l.messages.Add(1)
	}
	return len(line), nil
}

func TestAFramesMessagesHaveArrivedWhenItEnds(t *testing.T) {
	stack.Each(t, func(t *testing.T, _ stack.Stack) {
		g := load(t, `
passes:
  - compute:
      name: alone
      groups: 1
      shader: |
        #extension GL_EXT_debug_printf : require
        void main() { debugPrintfEXT("%d", 6); }
`)
		var log slowLog
		instance, err := NewInstance(Options{Validate: true, Log: &log}, g.Scene())
		if err != nil {
			t.Fatal(err)
		}
		defer instance.Close()
		renderer, err := instance.Headless(t.Context(), g, RenderOptions{})
		if err != nil {
			t.Fatal(err)
		}
		for frames := int32(1); frames <= 3; frames++ {
			if err := renderer.Step(); err != nil {
				t.Fatal(err)
			}
			if arrived := log.messages.Load(); arrived != frames {
				t.Errorf("%d messages have arrived after %d frames", arrived, frames)
			}
		}
		if err := renderer.Close(); err != nil {
			t.Error(err)
		}
	})
}
