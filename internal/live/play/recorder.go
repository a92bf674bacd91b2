package play

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/input"
	"github.com/vkrun/vkrun/spec"
)

// Recorder writes a run as an input file, an entry to a line. A steady frame allocates nothing. A nil Recorder does nothing.
//
// Each frame is one write, and nothing is held back, so the file is whole whenever the process ends.
type Recorder struct {
	// Frames counts those that are written.
	Frames int
	// Ended says why the recording ends before the run does, or is empty.
	Ended string

	out     io.Writer
	err     error // of the write that ended the recording
	room    int   // in bytes, before the file is more than --input reads
	size    [2]int
	windows map[string][2]int // the sizes that have been written for the other windows
	pending []rebuild         // since the last frame
	text    []byte
}

// rebuild is new sizes, new params or a restart.
type rebuild struct {
	size    [2]int
	windows map[string][2]int
	set     map[string]string
	restart bool
}

// NewRecorder starts a recording.
func NewRecorder(w io.Writer) *Recorder {
	const header = spec.RecordingMark + " Give it to run, render or test with --input.\n"
	r := &Recorder{out: w, room: limit.InputBytes - len(header), windows: map[string][2]int{}}
	r.write([]byte(header))
	return r
}

// Resize notes the size of the picture from now on, and those of a scene's other windows.
// They share an entry, since the scene may be valid only with them all.
func (r *Recorder) Resize(size [2]int, windows []spec.Entry[spec.Window], sizeOf func(window string) [2]int) {
	if r == nil || r.Ended != "" {
		return
	}
	change := rebuild{windows: map[string][2]int{}}
	if size != r.size {
		r.size = size
		change.size = size
	}
	for _, window := range windows {
		if now := sizeOf(window.Name); now != cmp.Or(r.windows[window.Name], window.Value.Size.V) {
			r.windows[window.Name] = now
			change.windows[window.Name] = now
		}
	}
	if change.size != [2]int{} || len(change.windows) > 0 {
		r.pending = append(r.pending, change)
	}
}

// Set notes params that have changed, with their values as spec's WithParams takes them.
func (r *Recorder) Set(values map[string]string) {
	if r != nil && r.Ended == "" && len(values) > 0 {
		r.pending = append(r.pending, rebuild{set: maps.Clone(values)})
	}
}

// Restart notes that the next frame starts time and all state again.
func (r *Recorder) Restart() {
	if r != nil && r.Ended == "" {
		r.pending = append(r.pending, rebuild{restart: true})
	}
}

// End stops the recording after the last frame, for that reason.
func (r *Recorder) End(why string) {
	if r != nil && r.Ended == "" {
		r.Ended = why
	}
}

// Frame writes the next frame, which comes that many seconds after the last.
func (r *Recorder) Frame(changes []input.Change, delta float64) {
	if r == nil || r.Ended != "" {
		return
	}
	// Each rebuild has its own entry, since even one that the next takes back starts some images afresh.
	for _, change := range r.pending {
		r.begin(r.Frames)
		r.addRebuild(change)
		r.end()
	}
	r.begin(r.Frames)
	for i := range changes {
		if i > 0 {
			r.end()
			r.begin(r.Frames)
		}
		r.addChange(&changes[i])
	}
	r.addNumber(", delta: ", delta)
	r.end()
	if r.flush() {
		r.Frames++
	}
}

// Redraw writes that the last frame is drawn again.
func (r *Recorder) Redraw(change *input.Change) {
	if r == nil || r.Ended != "" {
		return
	}
	all := rebuild{windows: map[string][2]int{}, set: map[string]string{}}
	for _, change := range r.pending {
		all.size = cmp.Or(change.size, all.size)
		maps.Copy(all.windows, change.windows)
		maps.Copy(all.set, change.set)
	}
	r.begin(r.Frames - 1)
	r.text = append(r.text, ", redraw: true"...)
	r.addRebuild(all)
	r.addChange(change)
	r.end()
	r.flush()
}

func (r *Recorder) begin(frame int) {
	r.text = strconv.AppendInt(append(r.text, "- {frame: "...), int64(frame), 10)
}

func (r *Recorder) end() { r.text = append(r.text, "}\n"...) }

// addNumber writes the fewest digits that read back as the same number.
func (r *Recorder) addNumber(before string, x float64) {
	r.text = strconv.AppendFloat(append(r.text, before...), x, 'f', -1, 64)
}

func (r *Recorder) addRebuild(change rebuild) {
	if change.restart {
		r.text = append(r.text, ", restart: true"...)
	}
	if change.size != [2]int{} {
		r.text = fmt.Appendf(r.text, ", size: [%d, %d]", change.size[0], change.size[1])
	}
	r.text = appendMap(r.text, ", windows: {", change.windows, func(size [2]int) string { return fmt.Sprintf("[%d, %d]", size[0], size[1]) })
	r.text = appendMap(r.text, ", set: {", change.set, spec.OverrideAsYAML)
}

// appendMap adds nothing for an empty map.
func appendMap[V any](text []byte, separator string, values map[string]V, asYAML func(V) string) []byte {
	for _, name := range slices.Sorted(maps.Keys(values)) {
		text = fmt.Appendf(text, "%s%s: %s", separator, diag.Scalar(name), asYAML(values[name]))
		separator = ", "
	}
	if len(values) > 0 {
		text = append(text, '}')
	}
	return text
}

func (r *Recorder) addChange(c *input.Change) {
	if c.Moves {
		r.addNumber(", mouse: [", c.Mouse[0])
		r.addNumber(", ", c.Mouse[1])
		r.text = append(r.text, ']')
	}
	r.addKeys(", press: [", c.Press)
	r.addKeys(", release: [", c.Release)
	if c.Wheel != 0 {
		r.addNumber(", wheel: ", c.Wheel)
	}
}

func (r *Recorder) addKeys(separator string, keys input.Keys) {
	for key := range keys.All() {
		r.text = append(append(r.text, separator...), key.String()...)
		separator = ", "
	}
	if keys != (input.Keys{}) {
		r.text = append(r.text, ']')
	}
}

// flush writes a frame's entries if there is room for all of them.
func (r *Recorder) flush() bool {
	text := r.text
	r.text = r.text[:0]
	r.pending = r.pending[:0]
	r.room -= len(text)
	if r.room < 0 {
		r.End(fmt.Sprintf("it has reached the limit of %d MiB", limit.InputBytes>>20))
		return false
	}
	return r.write(text)
}

func (r *Recorder) write(text []byte) bool {
	_, r.err = r.out.Write(text)
	if r.err != nil {
		r.End("no more can be written")
	}
	return r.err == nil
}

// Err returns the error of writing, if there was one.
func (r *Recorder) Err() error { return r.err }
