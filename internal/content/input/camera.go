package input

import "math"

// View is a camera as a scene declares it. Up is +y.
type View struct {
	Flies          bool // it moves through the scene, and does not orbit its target
	Eye, Target    [3]float64
	FOV, Near, Far float64 // the first in radians
	Speed          float64 // of flying, in units a second
}

// Camera is a View that the user has moved.
type Camera struct {
	View     View
	declared View
}

const (
	turnPerHeight = math.Pi // of a drag across the picture's height
	zoomPerNotch  = 1.15
	shiftFactor   = 4
	// steepest keeps the line of sight off the vertical, along which the picture would have no up.
	steepest = math.Pi/2 - 1e-3
)

// Declare gives the camera the scene's values. It stays where the user has put it, unless the scene now says another place.
func (c *Camera) Declare(v View) {
	before, moved := c.declared, c.View
	c.declared = v
	c.View = v
	if before.Eye == v.Eye && before.Target == v.Target && before.Flies == v.Flies {
		c.View.Eye, c.View.Target = moved.Eye, moved.Target
	}
	if before.Speed == v.Speed {
		c.View.Speed = moved.Speed
	}
}

// Moved reports whether the camera is somewhere other than the scene says.
func (c *Camera) Moved() bool {
	return c.View.Eye != c.declared.Eye || c.View.Target != c.declared.Target
}

// Reset puts the camera where the scene says.
func (c *Camera) Reset() { c.View = c.declared }

// Keys returns the keys that move the camera.
func (v *View) Keys() Keys {
	if !v.Flies {
		return Keys{}
	}
	return KeysOf('W', 'A', 'S', 'D', 'Q', 'E', Shift)
}

// Steer moves the camera by the frame's input. Without any, its place stays the same to the last bit.
func (s *State) Steer(seconds, height float64) {
	v := &s.Camera.View
	switch {
	case v.FOV == 0: // the scene has no camera
	case v.Flies:
		v.Target = turned(v.Target, v.Eye, add(s.draggedLeft, s.draggedOther), height/v.FOV, -1)
		v.fly(s, seconds)
	default:
		v.Eye = turned(v.Eye, v.Target, s.draggedLeft, height/turnPerHeight, 1)
		v.pan(s.draggedOther, height)
		v.zoom(s.Wheel)
	}
}

// turned returns a point turned about a centre by a drag, which raises it if rise is 1 and lowers it if that is -1.
func turned(point, centre [3]float64, drag [2]float64, pixelsPerRadian, rise float64) [3]float64 {
	if drag == [2]float64{} {
		return point
	}
	arm := plus(point, centre, -1)
	yaw := math.Atan2(arm[0], arm[2]) - drag[0]/pixelsPerRadian
	pitch := min(max(math.Atan2(arm[1], math.Hypot(arm[0], arm[2]))+rise*drag[1]/pixelsPerRadian, -steepest), steepest)
	return plus(centre, [3]float64{math.Cos(pitch) * math.Sin(yaw), math.Sin(pitch), math.Cos(pitch) * math.Cos(yaw)}, length(arm))
}

// axes returns the unit vectors that point ahead, and right and up on the screen.
func (v *View) axes() (ahead, right, up [3]float64) {
	ahead = unit(plus(v.Target, v.Eye, -1))
	right = unit([3]float64{-ahead[2], 0, ahead[0]})
	return ahead, right, [3]float64{-right[2] * ahead[1], right[2]*ahead[0] - right[0]*ahead[2], right[0] * ahead[1]}
}

func (v *View) shift(direction [3]float64, by float64) {
	v.Eye, v.Target = plus(v.Eye, direction, by), plus(v.Target, direction, by)
}

// pan moves the camera so that its target follows the pointer.
func (v *View) pan(drag [2]float64, height float64) {
	_, right, up := v.axes()
	unitsPerPixel := 2 * math.Tan(v.FOV/2) * length(plus(v.Eye, v.Target, -1)) / height
	v.shift(right, -drag[0]*unitsPerPixel)
	v.shift(up, drag[1]*unitsPerPixel)
}

// zoom stops at the near and the far plane, beyond which the target is not drawn.
func (v *View) zoom(notches float64) {
	if notches != 0 {
		arm := plus(v.Eye, v.Target, -1)
		distance := length(arm)
		v.Eye = plus(v.Target, unit(arm), min(max(distance*math.Pow(zoomPerNotch, -notches), min(v.Near, distance)), max(v.Far, distance)))
	}
}

func (v *View) fly(s *State, seconds float64) {
	if s.Wheel != 0 {
		v.Speed = min(max(v.Speed*math.Pow(zoomPerNotch, s.Wheel), v.Near/100), v.Far*100)
	}
	way := v.Speed * seconds
	if s.Held.Has(Shift) {
		way *= shiftFactor
	}
	ahead, right, _ := v.axes()
	v.shift(ahead, way*s.axis('W', 'S'))
	v.shift(right, way*s.axis('D', 'A'))
	v.shift([3]float64{1: 1}, way*s.axis('E', 'Q'))
}

func (s *State) axis(more, less Key) (x float64) {
	if s.Held.Has(more) {
		x++
	}
	if s.Held.Has(less) {
		x--
	}
	return x
}

func add(a, b [2]float64) [2]float64 { return [2]float64{a[0] + b[0], a[1] + b[1]} }

// plus returns a + b * factor.
func plus(a, b [3]float64, factor float64) [3]float64 {
	return [3]float64{a[0] + b[0]*factor, a[1] + b[1]*factor, a[2] + b[2]*factor}
}

func length(a [3]float64) float64 { return math.Sqrt(a[0]*a[0] + a[1]*a[1] + a[2]*a[2]) }

func unit(a [3]float64) [3]float64 { return plus([3]float64{}, a, 1/length(a)) }
