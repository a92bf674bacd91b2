package movie

import (
	"bytes"
	"errors"
	"fmt"
	"image/gif"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/content/asset/texture"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

func TestFrameName(t *testing.T) {
	for out, want := range map[string]string{
		"out.png": "out0007.png", "a%d.PNG": "a7.PNG", "%03d-a.png": "007-a.png", "%d/5%%.png": "%d/5%0007.png", "%%d%2d.png": "%d07.png",
		"out.jpg": "", "out": "", "%d%d.png": "", "%s.png": "", "5%.png": "", "%999999d.png": "",
	} {
		if got, err := FrameName(out, 7); got != want || errors.Is(err, ErrName) != (want == "") {
			t.Errorf("%s: got %q, %v; want %q", out, got, err, want)
		}
	}
}

func color(frame int) []byte { return []byte{230, byte(20 * frame), 40, 0} }

func flat(frame, width, height int) *pixel.Image {
	return &pixel.Image{Format: vk.FormatR8G8B8A8Unorm, Width: width, Height: height, Data: bytes.Repeat(color(frame), width*height)}
}

func open(t *testing.T, out string, fps float64) Writer {
	t.Helper()
	w, err := Open(out, fps, func(warning string) { t.Error(warning) })
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(w.Abort)
	return w
}

const frames = 12

func writeAll(w Writer, width, height int) error {
	for frame := range frames {
		if err := w.Add(frame, flat(frame, width, height)); err != nil {
			w.Abort()
			return err
		}
	}
	return w.Close()
}

func TestSequence(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := writeAll(open(t, "new/f.png", 60), 1, 1); err != nil {
		t.Fatal(err)
	}
	for frame := range frames {
		data, _ := os.ReadFile(fmt.Sprintf("new/f%04d.png", frame))
		if got, err := texture.Decode(data); err != nil || !bytes.Equal(got.Levels[0], color(frame)) {
			t.Errorf("frame %d: %v, %v", frame, got, err)
		}
	}
	if err := writeAll(open(t, "new/f0000.png/f.png", 60), 1, 1); !errors.Is(err, files.ErrWrite) {
		t.Errorf("writing below a file: %v", err)
	}
}

func output(t *testing.T, command, path string, more ...string) []byte {
	t.Helper()
	words := append(append(strings.Fields(command), "file:"+path), more...)
	data, err := exec.Command(words[0], words[1:]...).Output()
	if err != nil {
		t.Fatalf("%v: %v", words, err)
	}
	return data
}

func TestVideo(t *testing.T) {
	for _, test := range []struct {
		out  string
		fps  float64
		want string
	}{
		{"-odd name.mp4", 60, "h264,34,18,yuv420p,bt709,60/1,12"},
		{"-a:b/%d.MP4", 0.5, "h264,34,18,yuv420p,bt709,1/2,12"},
		{"a:b.webm", 30, "vp9,33,17,yuv420p,bt709,30/1,12"},
		{"a.Gif", 50, "gif,33,17,bgra,unknown,50/1,12"},
	} {
		t.Chdir(t.TempDir())
		if err := writeAll(open(t, test.out, test.fps), 33, 17); err != nil {
			t.Fatal(err)
		}
		const probe = "ffprobe -count_frames -of csv=p=0 -show_entries stream=codec_name,width,height,pix_fmt,color_space,r_frame_rate,nb_read_frames"
		if got := string(bytes.TrimSpace(output(t, probe, test.out))); got != test.want {
			t.Errorf("%s: got %s, want %s", test.out, got, test.want)
		}
		decoded := output(t, "ffmpeg -i", test.out, "-f", "rawvideo", "-pix_fmt", "rgb24", "-")
		size := len(decoded) / frames
		for frame := range frames {
			sum := 0
			for i, got := range decoded[frame*size:][:size] {
				want := color(frame)[i%3]
				sum += int(max(got, want) - min(got, want))
			}
			// The wrong matrix, a black border or a neighbouring frame would each give over 5.
			if mean := float64(sum) / float64(size); mean > 3 {
				t.Errorf("%s: frame %d is off by %.1f on average", test.out, frame, mean)
			}
		}
	}
}

func TestAGIFKeepsTime(t *testing.T) {
	const seconds = 2
	for _, fps := range []float64{30, 60, 144} {
		t.Chdir(t.TempDir())
		w := open(t, "a.gif", fps)
		for frame := range int(seconds * fps) {
			if err := w.Add(frame, flat(frame, 2, 2)); err != nil {
				t.Fatal(err)
			}
		}
		if err := w.Close(); err != nil {
			t.Fatal(err)
		}
		data, _ := os.ReadFile("a.gif")
		decoded, err := gif.DecodeAll(bytes.NewReader(data))
		if err != nil {
			t.Fatal(err)
		}
		hundredths := 0
		for _, delay := range decoded.Delay {
			hundredths += delay
		}
		if shortest := slices.Min(decoded.Delay); hundredths < 100*seconds-2 || hundredths > 100*seconds+2 || shortest < 2 {
			t.Errorf("at %g frames a second it lasts %d hundredths, and its shortest delay is %d", fps, hundredths, shortest)
		}
	}
}

func TestFailureKeepsTheEarlierFile(t *testing.T) {
	for want, spoil := range map[string]func() error{
		"closed": func() error {
			w := open(t, "a.mp4", 60)
			for frame := range frames {
				_ = w.Add(frame, flat(frame, 320, 240))
			}
			w.Abort()
			return w.Close()
		},
		"no frames":  func() error { return open(t, "a.mp4", 60).Close() },
		"video rate": func() error { return writeAll(open(t, "a.mp4", -1), 320, 240) }, // in ffmpeg's words
		"not the size": func() error {
			w := open(t, "a.mp4", 60)
			_ = w.Add(0, flat(0, 8, 8))
			return writeAll(w, 16, 16)
		},
	} {
		t.Chdir(t.TempDir())
		if err := files.Write("a.mp4", []byte("earlier")); err != nil {
			t.Fatal(err)
		}
		err := spoil()
		kept, _ := os.ReadFile("a.mp4")
		if names, _ := filepath.Glob("*"); err == nil || !strings.Contains(err.Error(), want) || string(kept) != "earlier" || len(names) != 1 {
			t.Errorf("%s: got %v, and files %v", want, err, names)
		}
	}
}

func TestOpenRefuses(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	for out, want := range map[string]error{"a.mp4": ErrNoFFmpeg, "a.avi": ErrName} {
		if _, err := Open(filepath.Join(t.TempDir(), out), 60, nil); !errors.Is(err, want) {
			t.Errorf("%s: got %v", out, err)
		}
	}
}

// A frame that is never released would leave the renderer waiting for its buffer.
func TestEveryFrameIsReleasedOnce(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("file", nil, 0o644); err != nil {
		t.Fatal(err)
	}
	for _, out := range []string{"f.png", "f.exr", "file/fails.png", "skips.gif"} {
		w, lent := open(t, out, 200), make(chan bool, 2)
		for frame := range frames {
			lent <- true
			img := flat(frame, 2, 2)
			img.OnRelease = func() { <-lent }
			_ = w.Add(frame, img)
		}
		if err := w.Close(); (err != nil) != strings.Contains(out, "fails") || len(lent) > 0 {
			t.Errorf("%s: %d frames are still out: %v", out, len(lent), err)
		}
	}
}
