package input

import "math"

// Change is what happens before one frame, in this order: the pointer moves, keys go down, and keys come up.
type Change struct {
	Moves          bool
	Mouse          [2]float64 // in pixels from the top left, if it Moves
	Press, Release Keys
	Wheel          float64 // notches away from the user
}

// State is what one frame sees. The zero State is that before any input.
type State struct {
	Held, Pressed, Toggled Keys
	Mouse, MouseDelta      [2]float64
	Wheel, WheelTotal      float64
	// Drag is Shadertoy's iMouse: from the bottom left, where the left button was last held and where it went down.
	// The third is negative once the button is up, and the fourth after the frame in which it went down.
	Drag   [4]float64
	Camera Camera

	hasMouse bool
	tapped   Keys // released in the frame in which they went down, and so held until the next
	// dragged is how far the pointer has moved in this frame with the left button held, and with another.
	draggedLeft, draggedOther [2]float64
}

// Begin starts a frame, by ending what lasts for only one.
func (s *State) Begin() {
	tapped := s.tapped
	s.Pressed = Keys{}
	s.tapped = Keys{}
	s.Wheel = 0
	s.Drag[3] = negative(s.Drag[3])
	s.MouseDelta = [2]float64{}
	s.draggedLeft = [2]float64{}
	s.draggedOther = [2]float64{}
	for k := range tapped.All() {
		s.release(k)
	}
}

// Restart forgets what earlier frames have added up. The pointer and the keys stay as they are.
func (s *State) Restart() {
	s.Toggled = Keys{}
	s.WheelTotal = 0
	s.Camera.Reset()
	if !s.Held.Has(MouseLeft) {
		s.Drag = [4]float64{}
	}
}

// negative leaves 0 without a sign, which a shader could tell from its bits.
func negative(x float64) float64 { return 0 - math.Abs(x) }

// Apply adds a change to the frame, whose picture is that high.
func (s *State) Apply(c *Change, height float64) {
	if c.Moves {
		s.move(c.Mouse, height)
	}
	for k := range c.Press.All() {
		s.Toggled.Put(k, !s.Toggled.Has(k))
		s.Held.Put(k, true)
		s.Pressed.Put(k, true)
		s.tapped.Put(k, false)
		if k == MouseLeft {
			s.Drag = [4]float64{s.Mouse[0], height - s.Mouse[1], s.Mouse[0], height - s.Mouse[1]}
		}
	}
	for k := range c.Release.All() {
		s.release(k)
	}
	s.Wheel += c.Wheel
	s.WheelTotal += c.Wheel
}

func (s *State) move(to [2]float64, height float64) {
	for axis := 0; axis < 2 && s.hasMouse; axis++ { // a pointer that appears has not moved
		by := to[axis] - s.Mouse[axis]
		s.MouseDelta[axis] += by
		if s.Held.Has(MouseLeft) {
			s.draggedLeft[axis] += by
		} else if s.Held.Has(MouseRight) || s.Held.Has(MouseMiddle) {
			s.draggedOther[axis] += by
		}
	}
	s.Mouse = to
	s.hasMouse = true
	if s.Held.Has(MouseLeft) {
		s.Drag[0], s.Drag[1] = to[0], height-to[1]
	}
}

func (s *State) release(k Key) {
	if s.Pressed.Has(k) {
		s.tapped.Put(k, true)
		return
	}
	s.Held.Put(k, false)
	if k == MouseLeft {
		s.Drag[2] = negative(s.Drag[2])
	}
}

// The size of Shadertoy's keyboard image: a column for each key code, and rows for held, pressed and toggled.
const (
	KeyboardWidth  = 256
	KeyboardHeight = 3
	KeyboardBytes  = KeyboardWidth * KeyboardHeight
)

// PaintKeyboard writes that image, with a byte for each texel. A nil State has no keys down.
func (s *State) PaintKeyboard(texels []byte, upsideDown bool) {
	clear(texels[:KeyboardBytes])
	if s == nil {
		return
	}
	for row, keys := range [KeyboardHeight]Keys{s.Held, s.Pressed, s.Toggled} {
		if upsideDown {
			row = KeyboardHeight - 1 - row
		}
		for k := range keys.All() {
			if !k.IsButton() {
				texels[row*KeyboardWidth+int(k)] = 0xff
			}
		}
	}
}
