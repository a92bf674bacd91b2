package spirv

import (
	"math/bits"
	"testing"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

func TestNoTwoStagesShareARow(t *testing.T) {
	var flags vk.ShaderStageFlags
	for stage := range Stage(len(stages)) {
		flags |= stage.Flag()
		if found, _ := StageOfExtension(stage.Extension()); found != stage {
			t.Errorf("%s names a %s shader, not a %s shader", stage.Extension(), found, stage)
		}
		if found, _ := stageOfModel(stages[stage].model); found != stage {
			t.Errorf("the %s stage has the execution model of the %s stage", stage, found)
		}
	}
	if count := bits.OnesCount32(uint32(flags)); count != len(stages) {
		t.Errorf("%d stages have %d flags", len(stages), count)
	}
}

func TestListKeyTellsShadersOfOneStageApart(t *testing.T) {
	raygen := &Module{Stage: RayGeneration}
	sky := &Module{Stage: Miss}
	shadow := &Module{Stage: Miss}
	lists := [][]*Module{{}, {raygen}, {raygen, sky}, {raygen, shadow}, {raygen, sky, shadow}, {raygen, shadow, sky}, {raygen, sky, sky}}
	keyOf := func(modules []*Module) (key ListKey) {
		for _, module := range modules {
			key = key.With(module)
		}
		return key
	}
	known := map[ListKey]int{}
	for i, list := range lists {
		known[keyOf(list)] = i
	}
	for i, list := range lists {
		if found := known[keyOf(list)]; found != i {
			t.Errorf("list %d has the key of list %d", i, found)
		}
	}
}
