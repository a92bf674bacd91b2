package backend

// Headless runs share as few devices as their needs allow.

import (
	"slices"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/caps"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/spec"
)

// Reserve says which graphs will run headless, so that one device can be made for all of them.
func (i *Instance) Reserve(graphs ...*graph.Graph) {
	for _, g := range graphs {
		if v, err := i.choose(g, graph.Target{}, 0); err == nil {
			i.mutex.Lock()
			v.reserved.add(v.wants)
			i.mutex.Unlock()
		}
	}
}

// sharedDevice returns a device that has what the verdict wants, making one only if none does.
func (i *Instance) sharedDevice(v *verdict) (*device, error) {
	i.mutex.Lock()
	defer i.mutex.Unlock()
	v.devices = slices.DeleteFunc(v.devices, func(d *device) bool {
		if d.lost.Load() && d.users == 0 {
			d.destroy()
			return true
		}
		return false
	})
	at := slices.IndexFunc(v.devices, func(d *device) bool { return !d.lost.Load() && d.wants.covers(v.wants) })
	if at < 0 {
		all := v.wants
		all.add(v.reserved)
		d, err := i.newDevice(v.adapter, v.queues, all)
		if err != nil && !v.wants.covers(all) { // some scenes' extensions exclude each other
			d, err = i.newDevice(v.adapter, v.queues, v.wants)
		}
		if err != nil {
			return nil, err
		}
		at, v.devices = len(v.devices), append(v.devices, d)
	}
	v.devices[at].users++
	return v.devices[at], nil
}

func (i *Instance) returnDevice(d *device) {
	i.mutex.Lock()
	defer i.mutex.Unlock()
	d.users--
}

// anticipate makes the device that the scenes will most likely run on. If that fails, their own attempt reports it.
func (i *Instance) anticipate(scenes []*spec.Scene) {
	v := &verdict{adapter: i.byPreference(scenes[0])[0]}
	i.judgeIdentity(v, scenes[0])
	families, lacks, _ := i.findQueues(v.adapter, 0)
	// Whatever more a scene declares depends on checks that need its plan.
	declaresMore := slices.ContainsFunc(scenes, func(s *spec.Scene) bool {
		return len(s.Device.Features)+len(s.Device.Extensions)+len(s.Device.OptionalExtensions) > 0
	})
	if v.reasons.HasErrors() || lacks != "" || declaresMore {
		return
	}
	if d, err := i.newDevice(v.adapter, families, everyHarmlessFeature(v.Device)); err == nil {
		v.devices = append(v.devices, d)
	}
}

func everyHarmlessFeature(d *caps.Device) (all wants) {
	for _, feature := range vk.Features() {
		if feature.Version <= vk.Version11 && d.Features[feature.Name] && !slices.Contains([]string{"robustBufferAccess", "protectedMemory"}, feature.Name) {
			all.features = append(all.features, feature.Name)
		}
	}
	return all
}
