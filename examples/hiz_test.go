package examples_test

import (
	"bytes"
	"encoding/binary"
	"testing"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/spec"
)

// streetView is what one frame of hi-z.yaml drew for its watcher.
type streetView struct {
	pixels []byte
	blocks uint32
}

func TestHiZHidesOnlyWhatCannotBeSeenAtAnySize(t *testing.T) {
	sizes := [][2]int{{320, 240}, {353, 175}, {87, 265}, {5, 3}}
	culled := streetViews(t, "true", sizes)
	whole := streetViews(t, "false", sizes)
	for frame, size := range sizes {
		if !bytes.Equal(culled[frame].pixels, whole[frame].pixels) {
			t.Errorf("at %v, culling changes the picture", size)
		}
		canHide := frame > 0 && size[1] > 100 // the first frame has no occluders
		if canHide && 4*culled[frame].blocks > 3*whole[frame].blocks {
			t.Errorf("at %v, %d blocks of %d are drawn", size, culled[frame].blocks, whole[frame].blocks)
		}
	}
}

// streetViews runs a frame at each size.
func streetViews(t *testing.T, hide string, sizes [][2]int) (views []streetView) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	scene, _ := spec.Load("hi-z.yaml")
	must(scene.SetParam("hide", hide))
	var input []spec.InputEntry
	for frame := range sizes {
		input = append(input, spec.InputEntry{Frame: frame, Size: &sizes[frame]})
	}
	scene.SetInput(input)
	instance, err := backend.NewInstance(backend.Options{Validate: true}, scene)
	must(err)
	defer func() { must(instance.Close()) }()
	target := graph.Target{Keep: []string{"street", "command"}}
	renderer, err := instance.Headless(t.Context(), graph.New(scene), backend.RenderOptions{Target: target})
	must(err)
	for range sizes {
		must(renderer.Step())
		picture, err := renderer.Image("street")
		must(err)
		command, err := renderer.Buffer("command")
		must(err)
		views = append(views, streetView{picture.Pix, binary.LittleEndian.Uint32(command[4:])})
	}
	must(renderer.Close())
	return views
}
