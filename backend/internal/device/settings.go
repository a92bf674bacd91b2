package device

// VK_EXT_layer_settings, through which a current validation layer is set up. The vk.xml that the binding
// is generated from is older than the extension, so its two structs are written out here.

import (
	"slices"
	"unsafe"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

const (
	layerSettings        = "VK_EXT_layer_settings"
	layerSettingsRelease = vk.Version13 | 272 // the first that has it

	structureTypeLayerSettingsCreateInfo vk.StructureType = 1000496000
)

// Values of VkLayerSettingTypeEXT.
const (
	layerSettingTypeBool32 = 0
	layerSettingTypeUint32 = 3
)

// layerSettingsCreateInfo is VkLayerSettingsCreateInfoEXT.
type layerSettingsCreateInfo struct {
	SType        vk.StructureType
	PNext        unsafe.Pointer
	SettingCount uint32
	PSettings    *layerSetting
}

// layerSetting is VkLayerSettingEXT, for one value of 32 bits.
type layerSetting struct {
	PLayerName, PSettingName *byte
	Type                     int32
	ValueCount               uint32
	PValues                  *uint32
}

// createWithLayerSettings calls vkCreateInstance. It makes a current validation layer as strict as an old one, which has no such settings.
func (i *Instance) createWithLayerSettings(info vk.InstanceCreateInfo, extensions []string) vk.Result {
	create := i.Offer.global.CreateInstance
	if !i.Has(ValidationLayer) || !slices.Contains(i.Offer.Extensions, layerSettings) {
		return create(&info, nil, &i.Handle)
	}
	set := func(name string, on bool) layerSetting {
		return layerSetting{vk.CString(ValidationLayer), vk.CString(name), layerSettingTypeBool32, 1, new(uint32(vk.Bool(on)))}
	}
	settings := []layerSetting{
		set("syncval_shader_accesses_heuristic", true), // without it, the synchronization checks ignore what shaders read and write
		set("enable_message_limit", false),             // with it, the eleventh scene that has some fault would pass
	}
	if i.Prints {
		settings = append(settings, layerSetting{vk.CString(ValidationLayer), vk.CString("printf_buffer_size"), layerSettingTypeUint32, 1, new(uint32(printBufferBytes))})
	}
	info.PNext = unsafe.Pointer(&layerSettingsCreateInfo{structureTypeLayerSettingsCreateInfo, info.PNext, vk.Count(settings), vk.First(settings)})
	if i.Offer.release >= layerSettingsRelease && !i.Has(layerSettings) { // an older loader refuses the name, and the layer reads the settings without it
		extensions = append(slices.Clone(extensions), layerSettings)
		info.EnabledExtensionCount = vk.Count(extensions)
		info.PpEnabledExtensionNames = vk.CStrings(extensions)
	}
	return create(&info, nil, &i.Handle)
}
