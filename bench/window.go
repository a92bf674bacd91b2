//go:build linux

package main

// The rows that run in a window.

import (
	"bufio"
	"bytes"
	"fmt"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

const (
	windowSize = 64 // as in bench/scenes and baseline.h
	// flat is how far memory may grow and still count as flat.
	flat = 1.05
)

func (r *rig) ourLoop(scene string, frames int) usage {
	return r.run("./vkrun", "run", "--window", scene+".yaml", "--frames", strconv.Itoa(frames))
}

func (r *rig) cLoop(scene string, frames int) usage {
	return r.run("./baseline", scene, strconv.Itoa(frames))
}

func frameClear(r *rig) []row {
	return r.frameTime("frame time, clear and present at 64x64", "clear", 20_000)
}

func frameThree(r *rig) []row {
	return r.frameTime("frame time, three passes with animated uniforms at 64x64", "three", 6_000)
}

// steady gives the time of one frame. It takes a short run from a long one, which leaves out starting, warming up and ending.
func (r *rig) steady(loop func(scene string, frames int) usage, scene string, frames int) func() usage {
	warmUp := min(frames/20, 200)
	loop(scene, 1)
	return func() usage {
		return usage{wall: (loop(scene, warmUp+frames).wall - loop(scene, warmUp).wall) / float64(frames)}
	}
}

func (r *rig) frameTime(work, scene string, frames int) []row {
	r.requireSamePixels(scene)
	ours, baselines := r.interleave(r.steady(r.ourLoop, scene, frames), r.steady(r.cLoop, scene, frames))
	return []row{{work, "the same frame in C", microseconds, ours.wall(), baselines.wall(), atMost(1.02)}}
}

// requireSamePixels holds the C program's 100th frame on the screen, and compares it with vkrun's.
func (r *rig) requireSamePixels(scene string) {
	r.run("./vkrun", "render", scene+".yaml", "--frame", "99", "-o", "frame.png")
	want := must(png.Decode(bytes.NewReader(must(os.ReadFile(filepath.Join(r.folder, "frame.png"))))))
	p := r.command("./baseline", scene, "100", "hold")
	hold, said := must(p.Cmd.StdinPipe()), must(p.Cmd.StdoutPipe())
	defer p.start().abandon()
	must(bufio.NewReader(said).ReadString('\n'))
	for y := range windowSize {
		for x := range windowSize {
			c := color.NRGBAModel.Convert(want.At(x, y)).(color.NRGBA)
			r.awaitPixel(x, y, fmt.Sprint("vkrun's colour, ", c), is([3]uint8{c.R, c.G, c.B}))
		}
	}
	check(hold.Close())
	p.wait()
}

func is(want [3]uint8) func([3]uint8) bool { return func(got [3]uint8) bool { return got == want } }

func drawn(pixel [3]uint8) bool { return pixel != [3]uint8{} }

func (r *rig) awaitPixel(x, y int, what string, good func([3]uint8) bool) {
	for began := time.Now(); !good(r.screen.Pixel(x, y)); time.Sleep(200 * time.Microsecond) {
		check(r.ctx.Err())
		if time.Since(began) > 20*time.Second {
			fail("the pixel at %d, %d is %v, and never became %s", x, y, r.screen.Pixel(x, y), what)
		}
	}
}

func allocations(r *rig) (rows []row) {
	for _, scene := range []struct{ file, work, frames string }{
		{"clear.yaml", "clear and present", "5000"}, {"three.yaml", "three passes", "5000"}, {"objects.yaml", "10,000 animated objects", "500"},
	} {
		rows = append(rows, r.allocationsPerFrame(scene.file, scene.work, scene.frames))
	}
	return rows
}

func (r *rig) allocationsPerFrame(file, work, frames string) row {
	var counts []float64
	for range r.pairs {
		counts = append(counts, must(strconv.ParseFloat(firstLine(r.output("./allocations", file, frames)), 64)))
	}
	// The count is the whole process's, and the Go runtime makes a few of its own, as for a new thread.
	return row{"Go allocations per frame, " + work, "", number, counts, nil, atMost(0.01)}
}

func start(r *rig) []row {
	ours, baselines := r.compare(func() usage { return r.ourLoop("clear", 1) }, func() usage { return r.cLoop("clear", 1) })
	return []row{
		{"start, first frame in a window, and exit", "the C loop", milliseconds, ours.wall(), baselines.wall(), atMost(1.12)},
		{"peak memory of that run", "the C loop", mebibytes, ours.peak(), baselines.peak(), atMost(1.25)},
	}
}

func memoryOverFrames(r *rig) []row {
	long, short := r.interleave(func() usage { return r.ourLoop("clear", 100_000) }, func() usage { return r.ourLoop("clear", 1_000) })
	return []row{{"peak memory over 100,000 frames", "1,000 frames", mebibytes, long.peak(), short.peak(), atMost(flat)}}
}

func memoryOverRecreations(r *rig) []row {
	long, short := r.interleave(func() usage { return r.resize(1_000) }, func() usage { return r.resize(100) })
	return []row{{"peak memory over 1,000 recreations, three passes", "100 recreations", mebibytes, long.peak(), short.peak(), atMost(flat)}}
}

// resize makes the window wide and tall by turns. Each time it waits for a pixel that only a new swapchain can reach.
func (r *rig) resize(count int) usage {
	var stats strings.Builder
	p := r.command("./vkrun", "run", "--window", "three.yaml", "--stats")
	p.Cmd.Stdout = &stats
	r.awaitEmptyScreen()
	defer p.start().abandon()
	r.awaitPixel(0, 0, "drawn", drawn)
	id := must(r.screen.Do("search", "--onlyvisible", "--name", "^bench$"))
	width := 2 * windowSize
	height := windowSize
	for range count {
		must(r.screen.Do("windowsize", id, strconv.Itoa(width), strconv.Itoa(height)))
		r.awaitPixel(width-1, height-1, "drawn", drawn)
		width, height = height, width
	}
	used := p.interrupt()
	var recreations int
	_, after, _ := strings.Cut(stats.String(), "swapchain recreations:")
	if _, err := fmt.Sscan(after, &recreations); err != nil || recreations < count {
		fail("%d resizes made too few recreations:\n%s", count, &stats)
	}
	return used
}

func (r *rig) awaitEmptyScreen() { r.awaitPixel(0, 0, "black", is([3]uint8{})) }
