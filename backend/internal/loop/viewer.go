package loop

// Shows one of the plan's images in place of the picture. The plan keeps it, and the host reads it after a frame.

import (
	"errors"
	"strings"
	"time"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/present"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/live/panel"
	"github.com/vkrun/vkrun/internal/plan"
)

func imagesOf(p *plan.Plan) (images []panel.Image) {
	for _, r := range p.Resources {
		if r.Texture == nil && (!r.HasPixels() || r.IsSpare || strings.HasSuffix(r.Name, ")")) { // vkrun's own have a note in brackets
			continue
		}
		listed := panel.Image{
			Name:   r.Name,
			Size:   r.Image.SizeText(),
			Format: r.Image.Format.String(),
			Mips:   r.Image.Levels,
			Layers: r.Level(0).FlatCount(),
		}
		if r.IsSwapchain {
			listed.Layers = 1
		}
		images = append(images, listed)
	}
	return images
}

// viewed returns the image that the user has chosen. The plan need not keep a texture, nor a window's, which is read from its stand-in.
func (l *loop) viewed() (kept panel.Choice, needsStandIn bool) {
	choice := l.ui.panel.Choice()
	if p := l.builder.prepared; choice.Name != "" && p != nil {
		if r := p.Plan.Resource(choice.Name); r != nil && r.Texture != nil {
			choice = panel.Choice{}
		}
	}
	if choice.Name == "" && l.clock.held() { // keeping less is no reason to run a paused frame again
		return l.builder.kept, false
	}
	for _, out := range l.builder.outputs {
		if out.name == choice.Name {
			return panel.Choice{}, true
		}
	}
	return choice, false
}

// keeping returns a target that keeps the chosen image, if the device can run that: passes that were culled may have needs of their own.
func (b *builder) keeping(target graph.Target) (graph.Target, error) {
	if b.kept.Name == "" {
		return target, nil
	}
	keeps := target
	keeps.Keep = []string{b.kept.Name}
	keeps.KeptLevel = b.kept.Mip
	keeps.KeptLayer = b.kept.Layer
	v, err := b.chooser.Judge(b.device.Physical, b.graph, withSizeOf(keeps, b.main()), 0)
	switch {
	case err != nil:
		return target, err
	case v.Findings.HasErrors():
		return target, errors.New(v.Findings.Errors()[0].Message)
	case !b.device.Wants.Covers(v.Wants):
		return target, errors.New("its passes need more than the device was made with")
	}
	return keeps, nil
}

// readViewed gives the panel the chosen image as the last frame left it. Reading and converting it takes
// at most half of the time, so a large one is shown less often than frames run.
func (l *loop) readViewed() error {
	u := &l.ui
	b := &l.builder
	choice := l.ui.panel.Choice()
	isCurrent := !u.pictureStale && u.panel.HasPicture() && choice == u.pictured
	if choice.Name == "" || isCurrent {
		return nil
	}
	if canBeRead := b.prepared.FramesRun() > 0 && l.wish() == l.built; !canBeRead {
		return nil
	}
	began := time.Now()
	r := b.prepared.Plan.Resource(choice.Name)
	if began.Before(u.pictureDue) || r == nil {
		return nil
	}
	var image *pixel.Image
	var err error
	if choice == b.kept {
		err = b.keepError
	}
	if r.IsSwapchain {
		image, err = b.prepared.ReadStandIn(r)
	} else if level := r.Level(min(choice.Mip, r.Image.Levels-1)); err == nil {
		image, err = b.prepared.AfterFrame().Pixels(level.Flat(min(choice.Layer, level.FlatCount()-1), 1), false)
	}
	if present.CauseOf(err) != "" || errors.Is(err, device.ErrAbandoned) {
		return err
	}
	u.panel.SetPicture(panel.PictureOf(image, err))
	u.pictured = choice
	u.pictureStale = false
	u.pictureDue = time.Now().Add(time.Since(began))
	return nil
}
