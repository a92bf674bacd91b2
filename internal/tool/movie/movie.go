// Package movie writes a run of frames as numbered PNG or EXR files, or as a video through ffmpeg.
package movie

import (
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
)

// The errors that wrap these say the fix.
var (
	ErrNoFFmpeg = errors.New("ffmpeg was not found")
	ErrName     = errors.New("bad output name")
)

// Writer takes frames from one goroutine, and encodes them on others.
type Writer interface {
	// Add waits only while the queue is full. Whatever happens, img is released by the time that Close or Abort returns.
	// Its error may be an earlier frame's.
	Add(frame int, img *pixel.Image) error
	// Close finishes the output.
	Close() error
	// Abort drops what is unfinished: the video, or the files not yet begun. After Close it does nothing.
	Abort()
}

// Open returns the Writer that out's extension asks for. Only videos use fps.
// If an EXR has to round values, warn is called once, on any goroutine.
func Open(out string, fps float64, warn func(string)) (Writer, error) {
	if IsVideo(out) {
		return openVideo(out, fps)
	}
	if _, err := FrameName(out, 0); err != nil {
		return nil, err
	}
	var warned sync.Once
	return newQueue(runtime.GOMAXPROCS(0), func(frame int, img *pixel.Image) error {
		name, err := FrameName(out, frame)
		if err != nil {
			return err
		}
		if strings.EqualFold(filepath.Ext(name), ".exr") {
			file, rounded := pixel.EncodeEXR(img)
			if rounded != "" {
				warned.Do(func() { warn(rounded) })
			}
			return files.Write(name, file)
		}
		picture := img.Picture()
		img.Release() // so that more frames can be encoded at once than the renderer lends
		return files.Write(name, pixel.EncodePNG(picture))
	}), nil
}

// IsVideo reports whether out names a video: an .mp4, a .webm or a .gif.
func IsVideo(out string) bool { return findContainer(out) != nil }

// FrameName returns the name of one file of a sequence. The frame's number replaces %d or %04d in
// the file's name, where %% is a percent sign. Without either, four digits go before the extension.
func FrameName(out string, frame int) (string, error) {
	folder, name := filepath.Split(out)
	extension := filepath.Ext(name)
	if !slices.Contains([]string{".png", ".exr", ".csv", ".bin"}, strings.ToLower(extension)) {
		return "", fmt.Errorf("%w %q: end it in .png or .exr for numbered files, or in .mp4, .webm or .gif for a video", ErrName, out)
	}
	stem, numbers, ok := expand(strings.TrimSuffix(name, extension), frame)
	switch {
	case !ok || numbers > 1:
		return "", fmt.Errorf("%w %q: write %%d or %%04d once for the frame's number, and %%%% for a percent sign", ErrName, out)
	case numbers == 0:
		stem += fmt.Sprintf("%04d", frame)
	}
	return folder + stem + extension, nil
}

func expand(pattern string, frame int) (name string, numbers int, ok bool) {
	for {
		text, verb, found := strings.Cut(pattern, "%")
		name += text
		rest := strings.TrimLeft(verb, "0123456789")
		width, err := strconv.ParseUint("0"+verb[:len(verb)-len(rest)], 10, 6)
		switch {
		case !found:
			return name, numbers, true
		case strings.HasPrefix(verb, "%"):
			name += "%"
		case strings.HasPrefix(rest, "d") && err == nil:
			name += fmt.Sprintf("%0*d", int(width), frame)
			numbers++
		default:
			return "", 0, false
		}
		pattern = rest[1:]
	}
}
