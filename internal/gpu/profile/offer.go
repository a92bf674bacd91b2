package profile

import (
	"cmp"
	"maps"

	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// offer is what a capability block, or a whole profile, states.
type offer struct {
	version    vk.Version // the profile's api-version
	reported   vk.Version // the device's own apiVersion
	exported   bool       // it describes one real device, rather than requirements
	deviceType vk.PhysicalDeviceType
	extensions map[string]bool
	features   map[string]bool
	limits     map[string][]float64 // the slices are shared, and never changed
	formats    map[vk.Format]vk.FormatProperties
	formats3   map[vk.Format]vk.FormatProperties3 // only the bits of caps.ShaderFormatFeatures
}

func newOffer() *offer {
	return &offer{
		extensions: map[string]bool{},
		features:   map[string]bool{},
		formats3:   map[vk.Format]vk.FormatProperties3{},
		limits:     map[string][]float64{},
		formats:    map[vk.Format]vk.FormatProperties{},
	}
}

func (o *offer) size() int {
	return 1 + len(o.extensions) + len(o.features) + len(o.formats3) + len(o.limits) + len(o.formats)
}

// add makes o what both promise together.
func (o *offer) add(other *offer) {
	o.version = max(o.version, other.version)
	o.reported = max(o.reported, other.reported)
	o.exported = o.exported || other.exported
	o.deviceType = cmp.Or(o.deviceType, other.deviceType)
	maps.Copy(o.extensions, other.extensions)
	maps.Copy(o.features, other.features)
	for format, properties := range other.formats3 {
		o.addFormat3(format, properties)
	}
	for name, value := range other.limits {
		o.raiseLimit(name, value)
	}
	for format, properties := range other.formats {
		o.addFormat(format, properties)
	}
}

func (o *offer) raiseLimit(name string, value []float64) {
	if stated := o.limits[name]; stated != nil {
		value, _ = bestAndWorst(name, stated, value)
	}
	o.limits[name] = value
}

func (o *offer) addFormat(format vk.Format, more vk.FormatProperties) {
	p := o.formats[format]
	p.LinearTilingFeatures |= more.LinearTilingFeatures
	p.OptimalTilingFeatures |= more.OptimalTilingFeatures
	p.BufferFeatures |= more.BufferFeatures
	o.formats[format] = p
}

func (o *offer) addFormat3(format vk.Format, more vk.FormatProperties3) {
	p := o.formats3[format]
	p.OptimalTilingFeatures |= more.OptimalTilingFeatures
	p.BufferFeatures |= more.BufferFeatures
	o.formats3[format] = p
}

// narrow makes o what holds whichever of the two a device meets.
func (o *offer) narrow(other *offer) {
	o.reported = min(o.reported, other.reported)
	o.exported = o.exported && other.exported
	if o.deviceType != other.deviceType {
		o.deviceType = vk.PhysicalDeviceTypeOther
	}
	keepShared(o.extensions, other.extensions)
	keepShared(o.features, other.features)
	keepShared(o.formats3, other.formats3)
	keepShared(o.limits, other.limits)
	for format, p := range o.formats3 {
		p.OptimalTilingFeatures &= other.formats3[format].OptimalTilingFeatures
		p.BufferFeatures &= other.formats3[format].BufferFeatures
		o.formats3[format] = p
	}
	for name, value := range o.limits {
		_, o.limits[name] = bestAndWorst(name, value, other.limits[name])
	}
	for format, p := range o.formats {
		p.LinearTilingFeatures &= other.formats[format].LinearTilingFeatures
		p.OptimalTilingFeatures &= other.formats[format].OptimalTilingFeatures
		p.BufferFeatures &= other.formats[format].BufferFeatures
		o.formats[format] = p
	}
}

func keepShared[K comparable, V any](ours, theirs map[K]V) {
	maps.DeleteFunc(ours, func(name K, _ V) bool {
		_, shared := theirs[name]
		return !shared
	})
}

// bestAndWorst sorts two values of a limit, component by component.
func bestAndWorst(name string, a, b []float64) (best, worst []float64) {
	limit, _ := vk.LookupLimit(name)
	for i := range a {
		better, worse := a[i], b[i]
		if limit.Kind.IsFlags() {
			better = float64(uint32(a[i]) | uint32(b[i]))
			worse = float64(uint32(a[i]) & uint32(b[i]))
		} else if !caps.AtLeastAsGood(limit.Kind, i, better, worse) {
			better, worse = worse, better
		}
		best, worst = append(best, better), append(worst, worse)
	}
	return best, worst
}

// device completes a copy of the offer with what Vulkan guarantees.
func (o *offer) device(name string) *caps.Device {
	all := newOffer()
	all.add(o)
	if all.exported && all.reported != 0 {
		all.version = min(all.version, all.reported)
	}
	all.guaranteeFeatures()
	all.guaranteeLimits()
	all.guaranteeFormats()
	return &caps.Device{
		Name: name, Type: all.deviceType, APIVersion: all.version,
		Extensions: all.extensions, Features: all.features, Limits: all.limits,
		// A profile of requirements lists only what it adds to Vulkan's own, so a format there may have more than is listed.
		Formats3: func(f vk.Format) (vk.FormatProperties3, bool) {
			p, stated := all.formats3[f]
			return p, stated && (all.exported || p != vk.FormatProperties3{})
		},
		Formats: func(f vk.Format) vk.FormatProperties { return all.formats[f] },
	}
}
