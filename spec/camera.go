package spec

import (
	"cmp"
	"math"

	"github.com/vkrun/vkrun/internal/base/diag"
)

// Camera is a camera that the user can move. Up is +y.
type Camera struct {
	Pos    Pos
	Mode   string            `key:"mode,alone"` // orbit or fly; empty for orbit
	Eye    Value[[3]float64] `key:"eye"`
	Target Value[[3]float64] `key:"target"`
	FOV    Value[float64]    `key:"fov"` // in degrees, from the top to the bottom
	Near   Value[float64]    `key:"near"`
	Far    Value[float64]    `key:"far"`
	Speed  Value[float64]    `key:"speed"`
	Broken bool
}

// complete fills in the camera's defaults, and checks its values against each other.
func (c *Camera) complete(found *Diagnostics) {
	c.Eye.V = c.Eye.Or([3]float64{c.Target.V[0], c.Target.V[1], c.Target.V[2] + 4})
	c.FOV.V = c.FOV.Or(45)
	c.Near.V = c.Near.Or(min(0.1, c.Far.Or(100)/10))
	c.Far.V = c.Far.Or(max(100, 10*c.Near.V))
	across := math.Hypot(c.Eye.V[0]-c.Target.V[0], c.Eye.V[2]-c.Target.V[2])
	up := math.Abs(c.Eye.V[1] - c.Target.V[1])
	c.Speed.V = c.Speed.Or(math.Hypot(across, up) / 2)
	at := c.Pos
	if c.Eye.Written() {
		at = c.Eye.Pos
	}
	switch {
	case c.Broken:
	case across == 0 && up == 0:
		found.Errorf(at, diag.Conflict, "the camera's eye and target are the same point, so it looks in no direction").
			Hintf("move the eye away from the target")
	case across <= 1e-9*up:
		found.Errorf(at, diag.Conflict, "the camera looks straight up or down, so the picture has no up").
			Hintf("move the eye a little to one side, as in [0, 5, 0.01]")
	case c.Near.V >= c.Far.V:
		found.Errorf(c.Far.Pos, diag.Conflict, "the camera's far, %v, is not beyond its near, %v", c.Far.V, c.Near.V).
			Hintf("make far greater than near")
	case c.Speed.Written() && c.Mode != "fly":
		found.Errorf(c.Speed.Pos, diag.Conflict, "speed does not apply to a camera that orbits").
			Hintf("remove speed, or write mode: fly")
	default:
		c.warnOfBlankPicture(math.Hypot(across, up), at, found)
	}
}

// warnOfBlankPicture is for a camera that is valid, but unlikely to show its target, which is that far away.
func (c *Camera) warnOfBlankPicture(distance float64, eye Pos, found *Diagnostics) {
	orbits := c.Mode != "fly" // for one that flies, the target may be no more than a direction
	tenths := 10 * c.FOV.V
	switch {
	case c.FOV.V < math.Pi && math.Abs(tenths-math.Round(tenths)) > 1e-6:
		found.Warnf(c.FOV.Pos, diag.BadValue, "the camera's fov is in degrees, and %.4g looks like radians", c.FOV.V).
			Hintf("write %.4g", c.FOV.V*180/math.Pi)
	case distance >= c.Far.V && (orbits || !c.Far.Written()):
		found.Warnf(cmp.Or(c.Far.Pos, eye), diag.Conflict, "the camera's target is %.4g away, beyond its far plane at %v", distance, c.Far.V).
			Hintf("write far: %.0f, or move the eye closer", math.Ceil(2*distance))
	case distance <= c.Near.V && orbits:
		found.Warnf(cmp.Or(c.Near.Pos, eye), diag.Conflict, "the camera's target is %.4g away, before its near plane at %v", distance, c.Near.V).
			Hintf("write near: %.1g, or move the eye away", distance/10)
	}
}
