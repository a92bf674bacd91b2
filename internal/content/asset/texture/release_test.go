package texture

import (
	"bytes"
	"image"
	"image/png"
	"runtime"
	"testing"
	"weak"
)

func TestReleasedTexelsAreFreedAndComeBack(t *testing.T) {
	picture := image.NewGray(image.Rect(0, 0, 1024, 512))
	picture.Pix[0] = 7
	var file bytes.Buffer
	_ = png.Encode(&file, picture)
	decoded, err := Decode(file.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	texels := weak.Make(&decoded.Levels[0][0])
	releasable := Releasable(decoded, file.Bytes())
	if freed := releasable.Release(); freed != 2<<20 {
		t.Errorf("released %d bytes", freed)
	}
	runtime.GC()
	if texels.Value() != nil {
		t.Error("the texels are still held")
	}
	if again := releasable.Whole().Levels[0]; len(again) != 2<<20 || again[0] != 7 {
		t.Errorf("got %d bytes back", len(again))
	}
}
