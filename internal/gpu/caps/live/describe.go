// Package live asks a driver what its device offers, and tells it what to enable.
package live

import (
	"reflect"
	"strconv"
	"sync"
	"unsafe"

	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
)

// Describe returns what a device offers to an instance of that version. A feature of a later version
// is there only if an extension brings it. Formats are asked about on first use, so the instance
// must outlive the checks.
func Describe(instance *api.Instance, gpu vk.PhysicalDevice, instanceVersion vk.Version) (*caps.Device, error) {
	extensions, err := api.Enumerate("vkEnumerateDeviceExtensionProperties", func(count *uint32, items *vk.ExtensionProperties) vk.Result {
		return instance.EnumerateDeviceExtensionProperties(gpu, nil, count, items)
	})
	if err != nil {
		return nil, err
	}
	var properties vk.PhysicalDeviceProperties
	instance.GetPhysicalDeviceProperties(gpu, &properties)
	d := &caps.Device{
		Name:            vk.Text(properties.DeviceName[:]),
		Type:            properties.DeviceType,
		APIVersion:      vk.Version(properties.ApiVersion),
		InstanceVersion: max(instanceVersion, vk.Version10),
		Extensions:      make(map[string]bool, len(extensions)),
		Features:        map[string]bool{},
		Limits:          limitValues(&properties.Limits),
	}
	for i := range extensions {
		d.Extensions[vk.Text(extensions[i].ExtensionName[:])] = true
	}
	readFeatures(instance, gpu, d)
	if d.UsableVersion() >= vk.Version11 {
		readProperties(instance, gpu, d)
	}
	queries := &formatQueries{instance: instance, gpu: gpu, version: d.UsableVersion()}
	d.Formats, d.Images = queries.format, queries.image
	if d.UsableVersion() >= vk.Version11 && d.HasFormatProperties3() {
		d.Formats3 = queries.format3
	}
	return d, nil
}

func limitValues(limits *vk.PhysicalDeviceLimits) map[string][]float64 {
	fields := reflect.ValueOf(limits).Elem()
	values := make(map[string][]float64, fields.NumField())
	for i, limit := range vk.Limits() {
		values[limit.Name] = appendNumbers(nil, fields.Field(i))
	}
	return values
}

func appendNumbers(numbers []float64, v reflect.Value) []float64 {
	switch {
	case v.CanUint():
		return append(numbers, float64(v.Uint()))
	case v.CanInt():
		return append(numbers, float64(v.Int()))
	case v.CanFloat():
		// Going by the shortest decimal makes the driver's 0.1 equal to a scene's.
		decimal, _ := strconv.ParseFloat(strconv.FormatFloat(v.Float(), 'g', -1, 32), 64)
		return append(numbers, decimal)
	}
	for i := range v.Len() {
		numbers = appendNumbers(numbers, v.Index(i))
	}
	return numbers
}

// propertyLink has the layout of every property struct, and room for the longest.
type propertyLink struct {
	sType   vk.StructureType
	next    *propertyLink
	members [560]byte
}

// readProperties asks for each property struct that the device has. The summary structs only repeat those.
func readProperties(instance *api.Instance, gpu vk.PhysicalDevice, d *caps.Device) {
	var chain *propertyLink
	links := make([]*propertyLink, len(vk.PropertyStructs()))
	for i, s := range vk.PropertyStructs() {
		if !s.Summary && hasStruct(d, d.UsableVersion(), s.Core, s.Extensions) {
			chain = &propertyLink{sType: s.SType, next: chain}
			links[i] = chain
		}
	}
	instance.GetPhysicalDeviceProperties2(gpu, &vk.PhysicalDeviceProperties2{
		SType: vk.StructureTypePhysicalDeviceProperties2,
		PNext: unsafe.Pointer(chain),
	})
	for i, s := range vk.PropertyStructs() {
		if links[i] == nil {
			continue
		}
		for _, p := range s.Members {
			d.Limits[p.Limit.Name] = p.Read(unsafe.Slice((*byte)(unsafe.Pointer(links[i])), unsafe.Sizeof(*links[i])))
		}
	}
}

// formatQueries asks about each format, and each format and usage, once.
type formatQueries struct {
	instance *api.Instance
	gpu      vk.PhysicalDevice
	version  vk.Version
	formats  sync.Map // vk.Format to vk.FormatProperties
	images   sync.Map // imageKind to *vk.ImageFormatProperties, which is nil if there can be no such image
}

func (q *formatQueries) format(format vk.Format) vk.FormatProperties {
	if known, ok := q.formats.Load(format); ok {
		return known.(vk.FormatProperties)
	}
	var properties vk.FormatProperties
	// An older driver may not be asked about the formats that extensions added.
	if format <= vk.FormatAstc12x12SrgbBlock || q.version >= vk.Version13 {
		q.instance.GetPhysicalDeviceFormatProperties(q.gpu, format, &properties)
	}
	q.formats.Store(format, properties)
	return properties
}

// format3 is asked seldom, and only about a format that the device has, so it keeps nothing.
func (q *formatQueries) format3(format vk.Format) (vk.FormatProperties3, bool) {
	properties := &vk.FormatProperties3{SType: vk.StructureTypeFormatProperties3}
	q.instance.GetPhysicalDeviceFormatProperties2(q.gpu, format, &vk.FormatProperties2{
		SType: vk.StructureTypeFormatProperties2,
		PNext: unsafe.Pointer(properties),
	})
	return *properties, true
}

func (q *formatQueries) image(kind caps.ImageKind) (vk.ImageFormatProperties, bool) {
	known, ok := q.images.Load(kind)
	if !ok {
		bounds := new(vk.ImageFormatProperties)
		result := q.instance.GetPhysicalDeviceImageFormatProperties(
			q.gpu, kind.Format, kind.Type, vk.ImageTilingOptimal, kind.Usage, kind.Flags, bounds)
		if result != vk.Success {
			bounds = nil
		}
		known, _ = q.images.LoadOrStore(kind, bounds)
	}
	if bounds := known.(*vk.ImageFormatProperties); bounds != nil {
		return *bounds, true
	}
	return vk.ImageFormatProperties{}, false
}
