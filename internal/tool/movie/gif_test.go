package movie

import (
	"bytes"
	"testing"
)

func TestAGIFShowsAColourThatReturns(t *testing.T) {
	t.Chdir(t.TempDir())
	w := open(t, "a.gif", 10)
	var want []byte
	for frame := range 4 {
		shade := 5 * (frame % 2)
		want = append(want, color(shade)[:3]...)
		if err := w.Add(frame, flat(shade, 1, 1)); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	if got := output(t, "ffmpeg -v error -i", "a.gif", "-f", "rawvideo", "-pix_fmt", "rgb24", "-"); !bytes.Equal(got, want) {
		t.Errorf("the frames are %v, want %v", got, want)
	}
}
