package expect

import (
	"errors"
	"image"
	"image/color"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Goldens checks the golden files of one run, in which several expectations may name the same one.
type Goldens struct {
	Update          bool
	matched, failed map[string]bool // by absolute path
}

// Check compares an image with the expectation's PNG. When they differ it writes the actual picture
// and the difference beside that, or with Update set, replaces it and says so.
func (g *Goldens) Check(e *plan.Expectation, actual *pixel.Image) (found diag.List, updated bool, err error) {
	actual = crop(actual, e)
	stem := strings.TrimSuffix(e.Golden, filepath.Ext(e.Golden))
	difference := compareGolden(&found, e, actual)
	byproducts := []byproduct{{stem + ".actual.png", func() []byte { return encodeGolden(actual) }}, {path: stem + ".diff.png"}}
	if difference != nil {
		byproducts[1].encode = func() []byte { return pixel.EncodePNG(difference) }
	}
	return g.conclude(e, found, "picture", byproducts)
}

// byproduct is a file that a mismatch leaves beside the golden one. Without encode, there is nothing to write this time.
type byproduct struct {
	path   string
	encode func() []byte
}

// conclude acts on a comparison. The first byproduct is what the golden file would be if it matched.
func (g *Goldens) conclude(e *plan.Expectation, found diag.List, noun string, byproducts []byproduct) (_ diag.List, updated bool, err error) {
	if g.matched == nil {
		g.matched, g.failed = map[string]bool{}, map[string]bool{}
	}
	path, _ := filepath.Abs(e.Golden)
	if found.HasErrors() && g.Update && !g.matched[path] {
		if err := files.Write(e.Golden, byproducts[0].encode()); err != nil {
			return found, false, err
		}
		found = nil
		updated = true
	}
	if !found.HasErrors() {
		g.matched[path] = true
		for i := 0; i < len(byproducts) && !g.failed[path]; i++ {
			_ = os.Remove(byproducts[i].path) // from an earlier run
		}
		return found, updated, nil
	}
	g.failed[path] = true
	var written []string
	for _, b := range byproducts {
		if err == nil && b.encode != nil {
			written = append(written, b.path)
			err = files.Write(b.path, b.encode())
		}
	}
	found[0].Hintf("look at %s; if the %s is right, run vkrun test --update", strings.Join(written, " and "), noun)
	if err != nil {
		found[0].Hintf("if the %s is right, run vkrun test --update (%v)", noun, err)
	}
	if g.matched[path] {
		found[0].Hint += "; another expectation matches this golden " + e.View.Resource.Kind.String() + ", so give each its own"
	}
	return found, false, nil
}

// compareGolden returns a picture of the differences, if the two can be compared.
func compareGolden(found *diag.List, e *plan.Expectation, actual *pixel.Image) *image.NRGBA {
	data, err := files.Read(e.Golden, limit.TextureBytes)
	if errors.Is(err, fs.ErrNotExist) {
		found.Errorf(e.Pos, diag.Expectation, "the golden image %s does not exist yet", e.Golden)
		return nil
	}
	var golden *pixel.Image
	var exact bool
	if err == nil {
		golden, exact, err = decodeGolden(data)
	}
	switch {
	case err != nil:
		found.Errorf(e.Pos, diag.Expectation, "cannot use the golden image %s: %v", e.Golden, err)
		return nil
	case golden.Width != actual.Width || golden.Height != actual.Height:
		found.Errorf(e.Pos, diag.Expectation, "%s is %dx%d, but the golden image %s is %dx%d",
			e.View, actual.Width, actual.Height, e.Golden, golden.Width, golden.Height)
		return nil
	}
	count := pixel.Channels(actual.Format)
	unit := 1.0 // of the tolerance
	if !exact { // the golden is only a picture, so compare pictures
		if numeric := actual.Format.Numeric(); numeric == vk.Uint || numeric == vk.Sint {
			unit = 255
		}
		picture := actual.Picture()
		actual = &pixel.Image{
			Format: vk.FormatR8G8B8A8Unorm,
			Width:  actual.Width,
			Height: actual.Height,
			Data:   picture.Pix,
			Opaque: actual.Opaque,
		}
		count = 4
	}
	if actual.Opaque {
		count = min(count, 3)
	}
	return compareImages(found, e, golden, actual, count, unit)
}

func compareImages(found *diag.List, e *plan.Expectation, golden, actual *pixel.Image, count int, unit float64) *image.NRGBA {
	t := tally{total: actual.Width * actual.Height}
	difference := actual.Picture()
	for i := range t.total {
		x := i % actual.Width
		y := i / actual.Width
		want := golden.Stored(x, y)
		got := actual.Stored(x, y)
		same := everyChannel(e, count, func(c int, m margin) bool {
			m.tolerance /= unit
			return m.holdsChannel(actual.Format, got[c], want[c])
		})
		if c := difference.NRGBAAt(x, y); same { // what agrees is a dim grey, for bearings
			grey := uint8((int(c.R) + int(c.G) + int(c.B)) / 9)
			difference.SetNRGBA(x, y, color.NRGBA{grey, grey, grey, 255})
			continue
		}
		difference.SetNRGBA(x, y, color.NRGBA{255, 0, 0, 255})
		t.differs(func() string { return describePixel(e, x, y, want[:count], got[:count], isOrdinary(actual.Format)) })
	}
	t.report(found, e, "pixels", e.Tolerance)
	return difference
}
