package spec

// Scripted input: the scene's own, or that of a file.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/input"
	"github.com/vkrun/vkrun/spec/internal/shape"
)

// InputEntry is an item of input: what happens before a frame, or with Redraw after it.
type InputEntry struct {
	Pos     Pos
	Frame   int             `key:"frame"`
	Mouse   *[2]float64     `key:"mouse"`
	Press   []Value[string] `key:"press"`
	Release []Value[string] `key:"release"`
	Wheel   float64         `key:"wheel"`
	Set     []Entry[Data]   `key:"set"`
	Size    *[2]int         `key:"size"`
	Windows []Entry[[2]int] `key:"windows"`
	Delta   *float64        `key:"delta"`
	Redraw  bool            `key:"redraw"`
	Restart bool            `key:"restart"`
}

// Params returns what the entry sets, as WithParams takes it.
func (e *InputEntry) Params() map[string]string {
	values := make(map[string]string, len(e.Set))
	for _, param := range e.Set {
		values[param.Name] = param.Value.Override()
	}
	return values
}

// Resizes reports whether the entry gives a window a size.
func (e *InputEntry) Resizes() bool { return e.Size != nil || e.Windows != nil }

// ChangesPlan reports whether the entry can make one plan take over from another.
func (e *InputEntry) ChangesPlan() bool { return e.Set != nil || e.Resizes() || e.Redraw || e.Restart }

// Reshapes reports whether the entry may give the scene's frame other passes, resources or sizes.
func (s *Scene) Reshapes(e *InputEntry) bool {
	return e.Resizes() || e.Restart || slices.ContainsFunc(e.Set, func(param Entry[Data]) bool { return s.ShapesFrame(param.Name) })
}

// InputChangesPlan reports whether the scene's input can make one plan take over from another.
func (s *Scene) InputChangesPlan() bool {
	return slices.ContainsFunc(s.Input, func(e InputEntry) bool { return e.ChangesPlan() })
}

// Adjust changes the scene in a way that lasts: when a param expands it again, change is called on the result too.
func (s *Scene) Adjust(change func(*Scene)) {
	s.adjustments = append(slices.Clip(s.adjustments), change)
	change(s)
}

// SetInput replaces the scene's input with entries from LoadInput, and returns what is wrong with them in this scene.
func (s *Scene) SetInput(entries []InputEntry) (found Diagnostics) {
	s.Adjust(func(s *Scene) { s.Input = entries })
	s.checkSets(&found)
	s.checkResizes(&found)
	s.Broken = s.Broken || found.HasErrors()
	return found
}

// checkInteraction checks the controls, the camera and the input, which the schema cannot hold against the params or each other.
func (s *Scene) checkInteraction(found *Diagnostics) {
	s.checkControls(found)
	if s.Camera != nil {
		s.Camera.complete(found)
	}
	orderInput(s.Input, found)
	s.checkSets(found)
	s.checkResizes(found)
}

func (s *Scene) checkSets(found *Diagnostics) {
	reported := map[string]bool{}
	for i := range s.Input {
		for _, param := range s.Input[i].Set {
			if _, isParam := s.Param(param.Name); !isParam && !reported[param.Name] && len(reported) < limit.ErrorsPerScene {
				reported[param.Name] = true
				s.reportUnknownParam(param.Name, param.Pos, "set", found)
			}
		}
	}
}

func (s *Scene) checkResizes(found *Diagnostics) {
	var names []string
	for _, window := range s.Windows {
		names = append(names, window.Name)
	}
	reported := map[string]bool{}
	for i := range s.Input {
		for _, window := range s.Input[i].Windows {
			if slices.Contains(names, window.Name) || reported[window.Name] || len(reported) >= limit.ErrorsPerScene {
				continue
			}
			reported[window.Name] = true
			unknown := found.Errorf(window.Pos, diag.UnknownName, "the scene's windows have no %q to resize", window.Name)
			unknown.Hintf("add it there, or resize the main window with size")
			if len(names) > 0 && window.Name != "swapchain" {
				unknown.Suggest(window.Name, "windows", names)
			}
		}
	}
}

// orderInput puts the entries in the order in which they happen, and checks each by itself.
func orderInput(entries []InputEntry, found *Diagnostics) {
	for i := 0; i < len(entries) && len(*found) < limit.ErrorsPerScene; i++ {
		e := &entries[i]
		for _, name := range slices.Concat(e.Press, e.Release) {
			if _, ok := input.Named(name.V); !ok {
				unknown := found.Errorf(name.Pos, diag.UnknownName, "there is no key %q", name.V)
				unknown.Hint = input.Suggest(name.V)
				unknown.Respell(name.V, input.Nearest(name.V))
			}
		}
		if e.Redraw && e.Restart {
			found.Errorf(e.Pos, diag.Conflict, "restart does not apply to a redraw, which shows the same frame again").
				Hintf("give restart an entry of its own, for the next frame")
		}
		if e.Redraw && e.Delta != nil {
			found.Errorf(e.Pos, diag.Conflict, "delta does not apply to a redraw, in which no time passes").
				Hintf("give delta an entry of its own")
		}
	}
	moment := func(e *InputEntry) int {
		if e.Redraw {
			return 2*e.Frame + 1
		}
		return 2 * e.Frame
	}
	slices.SortStableFunc(entries, func(a, b InputEntry) int { return cmp.Compare(moment(&a), moment(&b)) })
	checkReleases(entries, found)
}

// checkReleases warns of a key that comes up before it has ever gone down. Most likely another was meant, which stays held.
func checkReleases(entries []InputEntry, found *Diagnostics) {
	var seen input.Keys
	for i := range entries {
		for _, name := range entries[i].Press {
			key, _ := input.Named(name.V)
			seen.Put(key, true)
		}
		for _, name := range entries[i].Release {
			if key, known := input.Named(name.V); known && !seen.Has(key) {
				seen.Put(key, true)
				found.Warnf(name.Pos, diag.Unused, "%s is released, but has not been pressed", key).
					Hintf("press it in this entry or an earlier one, or release the key that is held")
			}
		}
	}
}

// LoadInput reads a file that holds a list like a scene's input. The entries are nil if there are errors.
func LoadInput(path string) (entries []InputEntry, found Diagnostics) {
	return LoadInputFrom(nil, path)
}

// LoadInputFrom is LoadInput from those files.
func LoadInputFrom(from *Files, path string) (entries []InputEntry, found Diagnostics) {
	data, err := from.Read(path, limit.InputBytes)
	if err != nil {
		from.Explain(&found, diag.Start(path), path, err)
		return nil, found
	}
	// A recording can be far longer than a scene may be, so it is read in pieces that each begin with an item.
	const pieceBytes = 256 << 10
	text := files.Decode(data)
	linesBefore := 0
	for {
		piece := text
		if next := strings.Index(text[min(pieceBytes, len(text)):], "\n- "); next >= 0 {
			piece = text[:pieceBytes+next+1]
		}
		checked := shape.Input(path, piece, linesBefore)
		found = append(found, checked.Found...)
		if checked.Root != nil {
			var scene Scene
			decodeScene(checked.Root, &scene)
			entries = append(entries, scene.Input...)
		}
		text = text[len(piece):]
		linesBefore += strings.Count(piece, "\n")
		if text == "" || found.HasErrors() {
			break
		}
	}
	orderInput(entries, &found)
	if found.HasErrors() {
		return nil, found.Sorted()
	}
	return entries, found.Sorted()
}

// RecordingMark is how a recording begins.
const RecordingMark = "# Recorded by vkrun run --record."

// IsInputFile reports whether a file is a recording, or holds input entries and nothing else.
func IsInputFile(path string) bool {
	text, _ := files.ReadText(path, limit.InputBytes)
	if strings.HasPrefix(text, RecordingMark) { // it may be long
		return true
	}
	if len(text) > limit.SceneBytes {
		return false
	}
	entries, _ := LoadInput(path)
	return len(entries) > 0
}
