package inspect

// Each image after each pass that writes it.

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html/template"
	"image"
	"slices"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/plan"
)

// These keep the page small enough to attach to a bug report.
const (
	pictureSide    = 640
	thumbnailSide  = 112
	picturesMost   = 200
	layersMost     = 16
	exactBytesMost = 12 << 20 // compressed
)

type picture struct {
	Resource, Name string
	Width, Height  int
	Note           string
	URL, Thumbnail template.URL // only the first layer has a thumbnail
	Values         string       // the id of its exact values, if the page has them
}

// exactValues is a pixel.Packed, which pictures of the same pixels share.
type exactValues struct {
	ID, Layout string
	Texels     template.HTMLAttr // the whole attribute, since escaping would make each plus sign five bytes
}

func (p *page) addPictures(s *step, view plan.View, reader *backend.Reader) error {
	if view.FlatCount() > layersMost {
		s.Notes = append(s.Notes, fmt.Sprintf("Of the %d layers of %s, the first %d are shown.",
			view.FlatCount(), view.Resource.Name, layersMost))
	}
	for i := range min(view.FlatCount(), layersMost) {
		p.pictures++
		if p.pictures > picturesMost {
			p.PicturesLeftOut++
			continue
		}
		layer := view.Flat(i, 1)
		image, err := reader.Pixels(layer, false)
		if err != nil {
			return err
		}
		visible, note := image.Visible()
		shown := picture{
			Resource: view.Resource.Name,
			Name:     layer.String(),
			Width:    image.Width,
			Height:   image.Height,
			Note:     note,
			URL:      dataURL(visible, pictureSide),
			Values:   p.addExactValues(image),
		}
		if i == 0 {
			shown.Thumbnail = dataURL(visible, thumbnailSide)
		}
		s.Pictures = append(s.Pictures, shown)
	}
	return nil
}

// addExactValues returns the id of the image's values, or nothing if the page has no room for them.
func (p *page) addExactValues(image *pixel.Image) string {
	id := fmt.Sprintf("values-%d-%.8x", image.Format, sha256.Sum256(image.Data))
	if slices.ContainsFunc(p.Exact, func(values exactValues) bool { return values.ID == id }) {
		return id
	}
	packed := image.Pack()
	if p.exactBytes+len(packed.Data) > exactBytesMost {
		return ""
	}
	layout, _ := json.Marshal(packed) // it has only numbers and text
	texels := template.HTMLAttr(`data-texels="` + base64.StdEncoding.EncodeToString(packed.Data) + `"`)
	p.Exact = append(p.Exact, exactValues{id, string(layout), texels})
	p.exactBytes += len(packed.Data)
	return id
}

// dataURL is safe to trust: it is base64 after a fixed prefix.
func dataURL(picture *image.NRGBA, side int) template.URL {
	return template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(pixel.EncodePNG(pixel.Shrink(picture, side))))
}
