package backend

// Pipelines and what they are made of. A library outlives the plans that use it, so a resize makes none again.

import (
	"fmt"
	"slices"
	"sync"

	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/spirv"
	"github.com/vkrun/vkrun/internal/vk"
)

// library holds objects by their descriptions. It is safe for concurrent use.
type library struct {
	*device
	mutex   sync.Mutex
	entries map[string]*libraryEntry
	order   []*libraryEntry // as they were made
}

type libraryEntry struct {
	key   string
	value any
	made  cleanup
	used  bool // since the last sweep
}

func (d *device) newLibrary(made *cleanup) *library {
	l := &library{device: d, entries: map[string]*libraryEntry{}}
	made.add(func() { l.drop(func(*libraryEntry) bool { return true }) })
	return l
}

// lookUp returns the object of that description, making it if there is none.
func lookUp[T any](l *library, key string, create func(made *cleanup) (T, error)) (T, error) {
	if value, ok := l.find(key, nil); ok {
		return value.(T), nil
	}
	entry := &libraryEntry{key: key}
	value, err := create(&entry.made)
	if err != nil {
		entry.made.release()
		return value, err
	}
	entry.value = value
	kept, _ := l.find(key, entry)
	return kept.(T), nil
}

// find returns an entry's value. If there is none, it adds the entry offered; if there is, it destroys that.
func (l *library) find(key string, offered *libraryEntry) (any, bool) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	entry := l.entries[key]
	switch {
	case entry == nil && offered == nil:
		return nil, false
	case entry == nil:
		entry, l.entries[key], l.order = offered, offered, append(l.order, offered)
	case offered != nil:
		offered.made.release()
	}
	entry.used = true
	return entry.value, true
}

// sweep destroys what nothing has looked up since the sweep before.
func (l *library) sweep() {
	l.drop(func(entry *libraryEntry) bool { return !entry.used })
	for _, entry := range l.order {
		entry.used = false
	}
}

func (l *library) drop(unwanted func(*libraryEntry) bool) {
	for _, entry := range slices.Backward(l.order) {
		if unwanted(entry) {
			entry.made.release()
			delete(l.entries, entry.key)
		}
	}
	l.order = slices.DeleteFunc(l.order, unwanted)
}

func (l *library) shaderStage(module *spirv.Module) (vk.PipelineShaderStageCreateInfo, error) {
	handle, err := lookUp(l, "module"+string(module.Hash[:]), func(made *cleanup) (handle vk.ShaderModule, err error) {
		info := &vk.ShaderModuleCreateInfo{SType: vk.StructureTypeShaderModuleCreateInfo, CodeSize: uintptr(4 * len(module.Words)), PCode: first(module.Words)}
		made.add(func() { l.DestroyShaderModule(l.handle, handle, nil) })
		err = l.check("vkCreateShaderModule", l.CreateShaderModule(l.handle, info, nil, &handle))
		return handle, err
	})
	return vk.PipelineShaderStageCreateInfo{SType: vk.StructureTypePipelineShaderStageCreateInfo, Module: handle, PName: vk.CString(module.Entry),
		Stage: plan.ShaderStage(module.Stage)}, err
}

// layout is a pipeline layout with the layout of each set, from set 0 on.
type layout struct {
	key    string
	handle vk.PipelineLayout
	sets   []vk.DescriptorSetLayout
}

func (l *library) layout(program *plan.Program) (*layout, error) {
	key := fmt.Sprintf("layout%d %d %d", program.Bindings, program.PushBytes, program.PushStages)
	return lookUp(l, key, func(made *cleanup) (*layout, error) {
		result := &layout{key: key}
		for rest := program.Bindings; len(rest) > 0; {
			var bindings []vk.DescriptorSetLayoutBinding
			for ; len(rest) > 0 && rest[0].Set == count(result.sets); rest = rest[1:] {
				bindings = append(bindings, vk.DescriptorSetLayoutBinding{Binding: rest[0].Number, DescriptorType: rest[0].Type, DescriptorCount: rest[0].Count, StageFlags: rest[0].Stages})
			}
			var set vk.DescriptorSetLayout
			info := &vk.DescriptorSetLayoutCreateInfo{SType: vk.StructureTypeDescriptorSetLayoutCreateInfo, BindingCount: count(bindings), PBindings: first(bindings)}
			if err := l.check("vkCreateDescriptorSetLayout", l.CreateDescriptorSetLayout(l.handle, info, nil, &set)); err != nil {
				return nil, err
			}
			made.add(func() { l.DestroyDescriptorSetLayout(l.handle, set, nil) })
			result.sets = append(result.sets, set)
		}
		made.add(func() { l.DestroyPipelineLayout(l.handle, result.handle, nil) })
		return result, l.check("vkCreatePipelineLayout", l.CreatePipelineLayout(l.handle, &vk.PipelineLayoutCreateInfo{
			SType: vk.StructureTypePipelineLayoutCreateInfo, SetLayoutCount: count(result.sets), PSetLayouts: first(result.sets),
			PushConstantRangeCount: min(program.PushBytes, 1), PPushConstantRanges: &vk.PushConstantRange{StageFlags: program.PushStages, Size: program.PushBytes},
		}, nil, &result.handle))
	})
}

func (l *library) sampler(s plan.Sampler) (vk.Sampler, error) {
	return lookUp(l, fmt.Sprint("sampler", s), func(made *cleanup) (handle vk.Sampler, err error) {
		info := &vk.SamplerCreateInfo{SType: vk.StructureTypeSamplerCreateInfo, MagFilter: s.Filter, MinFilter: s.Filter,
			AddressModeU: s.Wrap, AddressModeV: s.Wrap, AddressModeW: s.Wrap, BorderColor: s.Border, MaxLod: vk.LodClampNone,
			AnisotropyEnable: bool32(s.Anisotropy > 1), MaxAnisotropy: max(s.Anisotropy, 1), CompareEnable: bool32(s.Shadow), CompareOp: s.Compare}
		if s.Filter == vk.FilterLinear {
			info.MipmapMode = vk.SamplerMipmapModeLinear
		}
		made.add(func() { l.DestroySampler(l.handle, handle, nil) })
		err = l.check("vkCreateSampler", l.CreateSampler(l.handle, info, nil, &handle))
		return handle, err
	})
}

// prepare makes a plan's pipelines, which is the slow part of a reload, ahead of time.
func (l *library) prepare(p *plan.Plan) (err error) {
	for _, step := range p.Frames[0].Steps {
		switch work := step.Pass.Work.(type) {
		case *plan.Draw:
			for i := 0; i < len(work.Objects) && err == nil; i++ {
				_, err = l.graphicsPipeline(&step, work, &work.Objects[i])
			}
		case *plan.Dispatch:
			_, err = l.computePipeline(step.Pass, work.Program)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
