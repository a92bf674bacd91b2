package expect

import (
	"errors"
	"image"
	"image/color"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/files"
	"github.com/vkrun/vkrun/internal/limit"
	"github.com/vkrun/vkrun/internal/pixel"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
)

// Goldens checks the golden images of one run, in which several expectations may name the same one.
type Goldens struct {
	Update          bool
	matched, failed map[string]bool // by absolute path
}

// Check compares an image with the expectation's PNG. When they differ it writes the actual picture
// and the difference beside that, or with Update set, replaces it and says so.
func (g *Goldens) Check(e *plan.Expectation, actual *pixel.Image) (found diag.List, updated bool, err error) {
	if g.matched == nil {
		g.matched, g.failed = map[string]bool{}, map[string]bool{}
	}
	actual = crop(actual, e)
	path, _ := filepath.Abs(e.Golden)
	stem := strings.TrimSuffix(e.Golden, filepath.Ext(e.Golden))
	actualPath, diffPath := stem+".actual.png", stem+".diff.png"
	difference := compareGolden(&found, e, actual)
	if len(found) > 0 && g.Update && !g.matched[path] {
		if err := files.Write(e.Golden, encodeGolden(actual)); err != nil {
			return found, false, err
		}
		found, updated = nil, true
	}
	if len(found) == 0 {
		if g.matched[path] = true; !g.failed[path] {
			_, _ = os.Remove(actualPath), os.Remove(diffPath) // from an earlier run
		}
		return nil, updated, nil
	}
	g.failed[path] = true
	written := actualPath
	if err = files.Write(actualPath, encodeGolden(actual)); err == nil && difference != nil {
		written, err = written+" and "+diffPath, files.Write(diffPath, pixel.EncodePNG(difference))
	}
	if found[0].Hintf("look at %s; if the picture is right, run vkrun test --update", written); err != nil {
		found[0].Hintf("if the picture is right, run vkrun test --update (%v)", err)
	}
	if g.matched[path] {
		found[0].Hint += "; another expectation matches this golden image, so give each its own"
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
		found.Errorf(e.Pos, diag.Expectation, "%s is %dx%d, but the golden image %s is %dx%d", e.View, actual.Width, actual.Height, e.Golden, golden.Width, golden.Height)
		return nil
	}
	count, tolerance := pixel.Channels(actual.Format), e.Tolerance
	if !exact { // the golden is only a picture, so compare pictures
		if numeric := actual.Format.Numeric(); numeric == vk.Uint || numeric == vk.Sint {
			tolerance /= 255
		}
		picture := actual.Picture()
		actual, count = &pixel.Image{Format: vk.FormatR8G8B8A8Unorm, Width: actual.Width, Height: actual.Height, Data: picture.Pix, Opaque: actual.Opaque}, 4
	}
	if actual.Opaque {
		count = min(count, 3)
	}
	return compareImages(found, e, golden, actual, count, tolerance)
}

func compareImages(found *diag.List, e *plan.Expectation, golden, actual *pixel.Image, count int, tolerance float64) *image.NRGBA {
	t, difference := tally{total: actual.Width * actual.Height}, actual.Picture()
	for i := range t.total {
		x, y := i%actual.Width, i/actual.Width
		want, got, same := golden.Stored(x, y), actual.Stored(x, y), true
		for channel := range count {
			same = same && channelWithin(actual.Format, got[channel], want[channel], tolerance)
		}
		if c := difference.NRGBAAt(x, y); same { // what agrees is a dim grey, for bearings
			grey := uint8((int(c.R) + int(c.G) + int(c.B)) / 9)
			difference.SetNRGBA(x, y, color.NRGBA{grey, grey, grey, 255})
			continue
		}
		difference.SetNRGBA(x, y, color.NRGBA{255, 0, 0, 255})
		t.differs(func() string { return describePixel(e, x, y, want[:count], got[:count], isOrdinary(actual.Format)) })
	}
	if d := t.report(found, e, "pixels"); d != nil {
		d.Message += " from " + e.Golden
	}
	return difference
}
