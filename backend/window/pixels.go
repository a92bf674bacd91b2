package window

import "math"

// pixelSizer sizes a window in pixels. On macOS and Wayland, GLFW sizes it in units, each of which is several pixels on a
// HiDPI screen. A scene's sizes and rectangles are in pixels, so in a window of 640x480 units it would fill only a corner.
type pixelSizer struct {
	window interface {
		GetSize() (width, height int)
		SetSize(width, height int)
	}
	scale float64 // pixels to a unit
}

// units returns the size in units that has at least that many pixels.
func (s *pixelSizer) units(width, height float64) (int, int) {
	return int(math.Ceil(width / s.scale)), int(math.Ceil(height / s.scale))
}

func (s *pixelSizer) resize(pixels [2]int) {
	s.window.SetSize(s.units(float64(pixels[0]), float64(pixels[1])))
}

// rescale notes the scale of the screen that the window is on now. With keepPixels, the window is resized to have as many as before.
func (s *pixelSizer) rescale(scale float64, keepPixels bool) {
	before := s.scale
	if scale == before || scale <= 0 {
		return
	}
	s.scale = scale
	if keepPixels {
		width, height := s.window.GetSize()
		s.window.SetSize(s.units(float64(width)*before, float64(height)*before))
	}
}
