package pipeline

import (
	"reflect"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/plan/vkinfo"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// eachChange changes each number in a value in turn, calls check with its path, and changes it back.
func eachChange(path string, value reflect.Value, check func(path string)) {
	before := reflect.New(value.Type()).Elem()
	before.Set(value)
	switch kind := value.Kind(); {
	case kind == reflect.Struct:
		for i := range value.NumField() {
			eachChange(path+"."+value.Type().Field(i).Name, value.Field(i), check)
		}
		return
	case kind == reflect.Slice || kind == reflect.Array:
		for i := range value.Len() {
			eachChange(path, value.Index(i), check)
		}
		return
	case kind == reflect.Pointer && !value.IsNil():
		eachChange(path, value.Elem(), check)
		return
	case kind == reflect.Bool:
		value.SetBool(!value.Bool())
	case value.CanInt():
		value.SetInt(value.Int() + 1<<6) // no enumerant, so it has no name to tell it by
	case value.CanUint():
		value.SetUint(value.Uint() + 1<<6)
	case value.CanFloat():
		value.SetFloat(value.Float() + 1e-6)
	default:
		return
	}
	check(path)
	value.Set(before)
}

func TestEveryPartOfTheGraphicsStateIsInItsKey(t *testing.T) {
	draw := &plan.Draw{Colors: make([]plan.Attachment, 1)}
	graphics := vkinfo.GraphicsOf(draw, &plan.Object{Inputs: []plan.VertexInput{{Columns: 1}}}, 0)
	key := func() string { return graphicsKey(graphics, &RenderPass{}) }
	original, changes := key(), 0
	eachChange("", reflect.ValueOf(&graphics).Elem(), func(path string) {
		changes++
		if key() == original {
			t.Errorf("%s is not in the key", path)
		}
	})
	if changes < 40 || graphicsKey(graphics, &RenderPass{compatibilityKey: "other"}) == original {
		t.Errorf("%d changes were tried, and the render pass may not count", changes)
	}
}

func TestOnlyLayoutsAndOperationsLeaveRenderPassesCompatible(t *testing.T) {
	one := func() []vk.AttachmentReference { return make([]vk.AttachmentReference, 1) }
	subpass := plan.Subpass{Colors: one(), Inputs: one(), Resolves: one(), Depth: &one()[0], DepthResolve: &one()[0], Preserve: []uint32{0}}
	pass := &plan.RenderPass{Attachments: make([]plan.RenderAttachment, 1), Subpasses: []plan.Subpass{subpass}, Dependencies: make([]plan.Dependency, 1)}
	compatibility, operations := compatibilityKey(pass, 0), operationsKey(pass)
	check := func(path string) {
		isCompatible := strings.HasSuffix(path, "Layout") || strings.HasSuffix(path, "Op") || path == "attachment.Flags"
		if (compatibilityKey(pass, 0) == compatibility) != isCompatible || isCompatible && operationsKey(pass) == operations {
			t.Errorf("%s is in the wrong key", path)
		}
	}
	eachChange("attachment", reflect.ValueOf(&pass.Attachments[0].Description), check)
	eachChange("subpass", reflect.ValueOf(&pass.Subpasses), check)
	eachChange("dependency", reflect.ValueOf(&pass.Dependencies), check)
	if compatibilityKey(pass, 3) == compatibility {
		t.Error("the view mask is not in the key")
	}
}

func TestProgramsDifferByEachShaderAndSetting(t *testing.T) {
	a, b := &spirv.Module{Hash: [32]byte{1}}, &spirv.Module{Hash: [32]byte{2}}
	of := func(modules ...*spirv.Module) (program plan.Program) {
		for _, module := range modules {
			program.Shaders = append(program.Shaders, plan.Shader{Module: module})
		}
		return program
	}
	sized, staged := of(a), of(a)
	sized.SubgroupSize = 8
	staged.SubgroupStages = vk.ShaderStageFragment
	keys := map[string]bool{programKey(new(of(a)), &Layout{key: "other"}): true}
	programs := []plan.Program{of(a), of(b), of(a, b), of(b, a), of(a, a), of(&spirv.Module{Hash: a.Hash, Entry: "other"}), sized, staged}
	for _, program := range programs {
		keys[programKey(&program, &Layout{})] = true
	}
	if len(keys) != len(programs)+1 {
		t.Errorf("%d programs have %d keys", len(programs)+1, len(keys))
	}
}
