package movie

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"os/exec"
	"strings"
	"time"

	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
)

// video feeds raw frames to an ffmpeg, which starts at the first frame, when the size is known.
type video struct {
	queue        *queue
	out, program string
	container    *container
	fps          float64
	draft        *files.Draft
	added, kept  int // frames

	size     image.Point
	ffmpeg   *exec.Cmd // nil unless it runs
	input    io.WriteCloser
	messages firstBytes
}

func openVideo(out string, fps float64) (Writer, error) {
	program, err := exec.LookPath("ffmpeg")
	if err != nil {
		const commands = `"sudo apt install ffmpeg", "brew install ffmpeg" or "winget install ffmpeg"`
		return nil, fmt.Errorf("%w, and %s needs it: install it (%s), or write .png files", ErrNoFFmpeg, out, commands)
	}
	draft, err := files.Create(out)
	if err != nil {
		return nil, err
	}
	v := &video{out: out, program: program, container: findContainer(out), fps: fps, draft: draft}
	v.queue = newQueue(1, v.write)
	return v, nil
}

// Add leaves frames out if they come faster than the container can show them, so that the video keeps time.
func (v *video) Add(frame int, img *pixel.Image) error {
	early := v.fps > v.container.mostFPS && float64(v.added)*v.container.mostFPS < float64(v.kept)*v.fps
	v.added++
	if early {
		img.Release()
		return context.Cause(v.queue.stopped)
	}
	v.kept++
	return v.queue.Add(frame, img)
}

func (v *video) write(frame int, img *pixel.Image) error {
	picture := img.Colors()
	if v.container.evenSize {
		picture = padToEven(picture)
	}
	if v.ffmpeg == nil {
		if err := v.start(picture.Rect.Size()); err != nil {
			return v.failure(fmt.Errorf("cannot start ffmpeg: %w", err))
		}
	}
	if picture.Rect.Size() != v.size {
		return v.failure(fmt.Errorf("frame %d is not the size of the first", frame))
	}
	if _, err := v.input.Write(picture.Pix); err != nil {
		if err := v.wait(); err != nil {
			return err
		}
		return v.failure(fmt.Errorf("ffmpeg stopped before frame %d", frame))
	}
	return nil
}

// start ties ffmpeg to the queue, so that stopping that also ends a write that is blocked.
func (v *video) start(size image.Point) (err error) {
	ffmpeg := exec.CommandContext(v.queue.stopped, v.program, v.container.arguments(size.X, size.Y, v.fps, v.draft.File.Name())...)
	ffmpeg.Stderr = &v.messages
	ffmpeg.WaitDelay = 5 * time.Second
	v.input, err = ffmpeg.StdinPipe()
	if err != nil {
		return err
	}
	widen(v.input)
	if err := ffmpeg.Start(); err != nil {
		return err
	}
	v.ffmpeg = ffmpeg
	v.size = size
	return nil
}

// wait ends ffmpeg's input, and returns its verdict.
func (v *video) wait() error {
	if v.ffmpeg == nil {
		return v.failure(errors.New("there are no frames"))
	}
	_ = v.input.Close()
	err := v.ffmpeg.Wait()
	v.ffmpeg = nil
	// Older versions exit with 0 when they cannot finish the file, as on a full disk.
	messages := strings.ReplaceAll(string(bytes.TrimSpace(v.messages)), "file:"+v.draft.File.Name(), v.out)
	switch {
	case err != nil && messages == "":
		return v.failure(fmt.Errorf("ffmpeg failed: %w", err))
	case err != nil || strings.Contains(messages, "Error writing") || strings.Contains(messages, "Error closing"):
		return v.failure(fmt.Errorf("ffmpeg failed: %s", messages))
	}
	return nil
}

func (v *video) failure(cause error) error {
	return fmt.Errorf("%w %s: %w", files.ErrWrite, v.out, cause)
}

func (v *video) Close() error {
	defer v.Abort()
	v.queue.drain()
	if err := context.Cause(v.queue.stopped); err != nil {
		return err
	}
	if err := v.wait(); err != nil {
		return err
	}
	return v.draft.Commit()
}

func (v *video) Abort() {
	v.queue.Abort()
	_ = v.wait()
	v.draft.Discard()
}

// padToEven repeats the last column and row, since 4:2:0 H.264 has no odd sizes.
func padToEven(picture *image.NRGBA) *image.NRGBA {
	width, height := picture.Rect.Dx(), picture.Rect.Dy()
	if width%2 == 0 && height%2 == 0 {
		return picture
	}
	padded := image.NewNRGBA(image.Rect(0, 0, width+width%2, height+height%2))
	for y := range padded.Rect.Dy() {
		from := picture.Pix[min(y, height-1)*picture.Stride:][:4*width]
		to := padded.Pix[y*padded.Stride:][:padded.Stride]
		copy(to, from)
		copy(to[len(from):], from[len(from)-4:])
	}
	return padded
}

// firstBytes keeps the start of what is written to it, where ffmpeg names the cause.
type firstBytes []byte

func (f *firstBytes) Write(data []byte) (int, error) {
	const most = 2048
	*f = append(*f, data[:min(len(data), most-len(*f))]...)
	return len(data), nil
}
