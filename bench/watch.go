//go:build linux

package main

// The rows for --watch.

import (
	"fmt"
	"time"
)

// The shader sets red, and the scene green, so the screen shows which save has arrived.
const (
	watchedScene = `window: {title: bench, size: [640, 480]}
passes:
  - draw: {color: swapchain, fragment: watched.frag, uniforms: {green: %d}}
  - present
`
	watchedShader = `#version 450
layout(location = 0) out vec4 color;
layout(binding = 0) uniform Values { float green; };
void main() { color = vec4(%d, green, 255, 255) / 255.0; } // save %d
`
)

func watchShader(r *rig) []row {
	delays := r.watch(func(save int) [3]uint8 {
		r.write("watch/watched.frag", fmt.Sprintf(watchedShader, uint8(save), save))
		return [3]uint8{uint8(save), 0, 255}
	})
	// The launches come afterwards, since the window and the warm compiler would slow them.
	launch := r.glslcLaunch()
	launches := usages{}
	for range delays {
		launches = append(launches, launch())
	}
	return []row{{"`--watch`, from saving a shader to its pixels", oneLaunch, milliseconds, delays, launches.wall(), atMost(0.45)}}
}

func watchValue(r *rig) []row {
	delays := r.watch(func(save int) [3]uint8 {
		r.write("watch/watched.yaml", fmt.Sprintf(watchedScene, uint8(save)))
		return [3]uint8{0, uint8(save), 255}
	})
	return []row{{"`--watch`, from saving a value to its pixels", "", milliseconds, delays, nil, atMost(0.050)}}
}

// watch times edits, each of which returns the colour that it should bring. Xvfb has no refresh rate, so --fps stands for one.
func (r *rig) watch(edit func(save int) [3]uint8) (delays []float64) {
	r.emptyCache()
	r.write("watch/watched.yaml", fmt.Sprintf(watchedScene, 0))
	r.write("watch/watched.frag", fmt.Sprintf(watchedShader, 0, 0))
	r.awaitEmptyScreen()
	p := r.command("./vkrun", "run", "--window", "watch/watched.yaml", "--watch", "--fps", "60").start()
	defer p.abandon()
	r.awaitPixel(320, 240, "blue", is([3]uint8{0, 0, 255}))
	for save := 1; save <= r.pairs; save++ {
		time.Sleep(400*time.Millisecond + time.Duration(save*7%17)*time.Millisecond) // to land anywhere in a frame
		began := time.Now()
		want := edit(save)
		r.awaitPixel(320, 240, fmt.Sprint(want), is(want))
		delays = append(delays, time.Since(began).Seconds())
	}
	p.interrupt()
	return delays
}
