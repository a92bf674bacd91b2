package released

import (
	"image"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/testkit/stack"
)

// The flags with which a release rendered its pictures.
var pictureFlags = []string{"--size", "96x72", "--frame", "3"}

// Versions of lavapipe round differently, which shows at the edges of triangles and in noise.
const (
	channelSlack = 1    // of 255
	pixelSlack   = 0.01 // the share of pixels that may differ by more
)

func TestExamplesKeepTheirPixels(t *testing.T) {
	eachRelease(t, func(t *testing.T, folder string) {
		examples, _ := filepath.Glob(filepath.Join(folder, "examples", "*.yaml"))
		for _, example := range examples {
			name := strings.TrimSuffix(filepath.Base(example), ".yaml")
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				released := releasedPicture(folder, name)
				today := filepath.Join(t.TempDir(), name+".png")
				if filepath.Base(folder) == *record {
					today = released
				}
				vkrun(t, 0, append([]string{"render", example, "-o", today}, pictureFlags...)...)
				comparePictures(t, readPicture(t, today), readPicture(t, released))
			})
		}
	})
}

// releasedPicture returns the path of an example's picture. A lavapipe with Vulkan 1.4 has one of its own
// where it differs from the older by more than the slack, as it does in anisotropic filtering.
func releasedPicture(folder, name string) string {
	system := stack.Stack{Driver: stack.Lavapipe, Layer: stack.SystemLayer}
	newer := filepath.Join(folder, "pictures", "vulkan14", name+".png")
	if _, err := os.Stat(newer); err == nil && system.HasNewLavapipe() {
		return newer
	}
	return filepath.Join(folder, "pictures", name+".png")
}

func readPicture(t *testing.T, path string) image.Image {
	file, err := os.Open(path)
	must(t, err)
	defer file.Close()
	picture, err := png.Decode(file)
	must(t, err)
	return picture
}

func comparePictures(t *testing.T, got, want image.Image) {
	if got.Bounds() != want.Bounds() {
		t.Fatalf("the picture is %v, and was %v", got.Bounds().Size(), want.Bounds().Size())
	}
	size := want.Bounds().Size()
	changed, pastSlack := 0, 0
	for y := range size.Y {
		for x := range size.X {
			distance := distanceAt(got, want, x, y)
			if distance > 0 {
				changed++
			}
			if distance > channelSlack {
				pastSlack++
			}
		}
	}
	report := t.Logf
	if float64(pastSlack) > pixelSlack*float64(size.X*size.Y) {
		report = t.Errorf
	}
	if changed > 0 {
		report("%d of %d pixels have changed, %d of them by more than %d/255", changed, size.X*size.Y, pastSlack, channelSlack)
	}
}

// distanceAt is the largest difference between the channels of a pixel, from 0 to 255.
func distanceAt(a, b image.Image, x, y int) int {
	r1, g1, b1, a1 := a.At(x, y).RGBA()
	r2, g2, b2, a2 := b.At(x, y).RGBA()
	apart := func(c1, c2 uint32) int { return int(max(c1, c2)-min(c1, c2)) / 0x101 }
	return max(apart(r1, r2), apart(g1, g2), apart(b1, b2), apart(a1, a2))
}
