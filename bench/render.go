//go:build linux

package main

// The rows for render.

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
)

// renderPNG's baseline is --frame, which runs every frame and writes only the last.
func renderPNG(r *rig) []row {
	folder := filepath.Join(r.folder, "film")
	written, unwritten := r.interleave(func() usage {
		check(os.Mkdir(folder, 0o755))
		defer os.RemoveAll(folder)
		used := r.run("./vkrun", "render", "film.yaml", "--frames", "0..299", "-o", "film/%03d.png")
		if count := len(must(os.ReadDir(folder))); count != 300 {
			fail("render wrote %d files, not 300", count)
		}
		return used
	}, r.job("./vkrun", "render", "film.yaml", "--frame", "299", "-o", "frame.png"))
	return []row{
		{"`render`, 300 frames of 1280x720 to PNG", "the same frames, not written", milliseconds, written.wall(), unwritten.wall(), target{}},
		coresBusy(written, min(runtime.NumCPU(), 2)),
	}
}

// renderVideo's baseline is the least that the work could take: the CPU time of its two halves, with no core ever idle.
func renderVideo(r *rig) []row {
	video := r.job("./vkrun", "render", "film.yaml", "--frames", "300", "-o", "film.mp4")
	encode := r.captureFFmpeg(video)
	defer os.Remove(filepath.Join(r.folder, "film.raw"))
	ours, baselines := r.interleave(video, func() usage {
		rendered := r.run("./vkrun", "render", "film.yaml", "--frame", "299", "-o", "frame.png")
		return usage{wall: (rendered.cpu + encode().cpu) / float64(runtime.NumCPU())}
	})
	if !bytes.Equal(must(os.ReadFile(filepath.Join(r.folder, "film.mp4"))), must(os.ReadFile(filepath.Join(r.folder, "alone.mp4")))) {
		fail("ffmpeg alone did not make the video that render made")
	}
	return []row{{"`render`, 300 frames of 1280x720 to `.mp4`", "the CPU time of rendering alone and of ffmpeg alone, shared over the cores",
		milliseconds, ours.wall(), baselines.wall(), atMost(1.15)}}
}

// captureFFmpeg runs render with a script in ffmpeg's place, which keeps the arguments and the frames.
// It returns a run of the real ffmpeg on those.
func (r *rig) captureFFmpeg(render func() usage) func() usage {
	ffmpeg := must(exec.LookPath("ffmpeg"))
	path := os.Getenv("PATH")
	r.write("capture/ffmpeg", "#!/bin/sh\nprintf '%s\\n' \"$@\" >film.arguments\nexec cat >film.raw\n")
	check(os.Chmod(filepath.Join(r.folder, "capture/ffmpeg"), 0o755))
	check(os.Setenv("PATH", filepath.Join(r.folder, "capture")+":"+path))
	defer os.Setenv("PATH", path)
	render()
	arguments := strings.Split(strings.TrimSpace(string(must(os.ReadFile(filepath.Join(r.folder, "film.arguments"))))), "\n")
	arguments[len(arguments)-1] = "alone.mp4"
	return func() usage {
		frames := must(os.Open(filepath.Join(r.folder, "film.raw")))
		defer frames.Close()
		p := r.command(ffmpeg, arguments...)
		p.Cmd.Stdin = frames
		return p.start().wait()
	}
}
