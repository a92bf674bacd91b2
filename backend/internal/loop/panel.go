package loop

// Tells the panel what to show, does what it asks for, and draws it. While it is hidden, none of this allocates.

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/record"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/live/panel"
	"github.com/vkrun/vkrun/internal/live/stats"
)

// statusPeriod is how long the frame rate and the passes' times are averaged for.
const statusPeriod = 500 * time.Millisecond

// ui is the panel, and what the loop keeps for it.
type ui struct {
	panel         panel.Panel
	drawn         bool // the main window's last image has it
	layers        [record.OverlayLayers]record.OverlayLayer
	wantsPrint    bool
	controlsStale bool
	imagesStale   bool

	ofFiles, ofRun []panel.Problem // what the last save has wrong, and what building the last good one had

	times      *stats.Run // the passes', while it is shown
	sampler    stats.Sampler
	fps        float64
	since      time.Time // the start of the period that is being measured, or zero
	sinceFrame int

	pictured     panel.Choice // what was last read
	pictureStale bool         // a frame has run since
	pictureDue   time.Time
}

// servePanel comes between a poll and the next frame.
func (l *loop) servePanel() {
	u := &l.ui
	main := l.builder.main()
	select {
	case found := <-l.options.Problems:
		u.ofFiles = problemsOf(found)
		u.showProblems()
	default:
	}
	asked := u.panel.TakeRequests()
	camera := &l.scene.player.State.Camera
	l.clock.control(asked.Pause, asked.Step)
	l.reloader.ask(asked.Set)
	if asked.Reset {
		l.reloader.askReset()
		u.controlsStale = true
		if camera.Moved() && l.scene.recorder != nil {
			l.builder.warnOnce("Reset leaves the camera where it is, since a recording has no way to say that it jumps")
		} else if camera.Moved() {
			camera.Reset()
			l.redraw = l.clock.held()
		}
	}
	if (asked.Print || u.wantsPrint) && l.options.Print != nil {
		l.options.Print(l.reloader.running.YAML(camera))
	}
	u.wantsPrint = false
	if u.panel.Shown() && l.builder.prepared != nil {
		l.informPanel()
	} else {
		u.since = time.Time{}
	}
	main.behind = main.behind || u.drawn != u.panel.Visible() || u.drawn && u.panel.Changed()
}

func (l *loop) informPanel() {
	u := &l.ui
	s := &l.scene
	if u.controlsStale && l.reloader.isSettled() { // or a slider would jump back for a moment
		u.controlsStale = false
		u.panel.SetControls(l.reloader.running.Controls())
	}
	if u.imagesStale {
		u.imagesStale = false
		u.panel.SetImages(imagesOf(l.builder.prepared.Plan))
	}
	status := panel.Status{
		Paused:      l.clock.paused,
		Recording:   s.recorder != nil && s.recorder.Ended == "",
		CameraMoved: s.player.State.Camera.Moved(),
	}
	if u.measureRate(&l.clock, s.player.Frame) {
		u.showTimes()
	}
	status.FPS = u.fps
	if status.Paused {
		status.Frame = s.player.Frame - 1
	}
	u.panel.SetStatus(status)
}

// measureRate reports whether a period has ended. Each goes from the start of a frame to that of another, so that it has only whole frames.
func (u *ui) measureRate(c *clock, frame int) bool {
	frames := frame - u.sinceFrame
	took := c.last.Sub(u.since)
	switch {
	case c.paused:
		u.since = time.Time{}
	case c.last.IsZero() || u.since.IsZero() || frames < 0:
		u.since = c.last
		u.sinceFrame = frame
	case took >= statusPeriod && frames > 0:
		u.fps = float64(frames) / took.Seconds()
		u.since = c.last
		u.sinceFrame = frame
		return true
	}
	return false
}

func (u *ui) showTimes() {
	var rows []panel.PassTime
	for _, sample := range u.sampler.Sample(u.times) {
		rows = append(rows, panel.PassTime{Name: sample.Label, Milliseconds: sample.Time.Seconds() * 1000})
	}
	if rows != nil {
		u.panel.SetPasses(rows)
	}
}

// passTimes returns where the plan is to put its passes' times, or nil if nothing wants them.
// Tab must not run a paused frame again, so during a pause that stays as it is.
func (l *loop) passTimes() *stats.Run {
	switch u := &l.ui; {
	case l.options.Stats != nil:
		u.times = l.options.Stats
	case l.clock.held():
	case !u.panel.Shown():
		u.times = nil
	case u.times == nil:
		u.times = &stats.Run{}
		u.sampler = stats.Sampler{}
	}
	return l.ui.times
}

func problemsOf(found diag.List) (problems []panel.Problem) {
	for _, d := range found.Errors() {
		problems = append(problems, panel.Problem{
			Place: fmt.Sprintf("%s: %s[%s]", d.Pos, d.Severity, d.Code),
			Cause: d.Message,
			Fix:   d.Hint,
		})
	}
	return problems
}

func (u *ui) showProblems() { u.panel.SetProblems(slices.Concat(u.ofFiles, u.ofRun)) }

// showFailure shows why a reloaded scene could not be built, or with nil takes that away.
func (u *ui) showFailure(err error) {
	u.ofRun = nil
	if err != nil {
		u.ofRun = []panel.Problem{{Cause: err.Error()}}
	}
	if refusal, ok := errors.AsType[*device.UnsupportedError](err); ok && len(refusal.Diagnostics) > 0 {
		u.ofRun = problemsOf(refusal.Diagnostics)
	}
	u.showProblems()
}

// drawPanel returns the commands that draw it over the image that the main window has acquired, or 0 if there is nothing to draw.
func (l *loop) drawPanel() (vk.CommandBuffer, error) {
	u := &l.ui
	b := &l.builder
	main := l.builder.main()
	u.drawn = u.panel.Visible()
	if !u.drawn {
		return 0, nil
	}
	if b.overlay == nil {
		b.overlay = b.prepared.NewOverlay(main.images, main.surface.Swapchain.Settings.Format.ColorSpace)
	}
	u.panel.Resize(int(main.extent.Width), int(main.extent.Height), l.input.Scale)
	for i, layer := range u.panel.Layers() {
		u.layers[i] = record.OverlayLayer(layer)
	}
	return b.overlay.Draw(main.index, &u.layers)
}
