package device

// VK_EXT_layer_settings, through which a current validation layer is set up.

import (
	"slices"
	"unsafe"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

const (
	layerSettings        = "VK_EXT_layer_settings"
	layerSettingsRelease = vk.Version13 | 272 // the first that has it
)

// layerSetting returns a setting of the validation layer that has one value of 32 bits.
func layerSetting(name string, kind vk.LayerSettingTypeEXT, value uint32) vk.LayerSettingEXT {
	return vk.LayerSettingEXT{
		PLayerName:   vk.CString(ValidationLayer),
		PSettingName: vk.CString(name),
		Type:         kind,
		ValueCount:   1,
		PValues:      unsafe.Pointer(&value),
	}
}

func layerSwitch(name string, on bool) vk.LayerSettingEXT {
	return layerSetting(name, vk.LayerSettingTypeBOOL32EXT, uint32(vk.Bool(on)))
}

// createWithLayerSettings calls vkCreateInstance. It makes a current validation layer as strict as an old one, which has no such settings.
func (i *Instance) createWithLayerSettings(info vk.InstanceCreateInfo, extensions []string) vk.Result {
	create := i.Offer.global.CreateInstance
	if !i.Has(ValidationLayer) || !slices.Contains(i.Offer.Extensions, layerSettings) {
		return create(&info, nil, &i.Handle)
	}
	settings := []vk.LayerSettingEXT{
		layerSwitch("syncval_shader_accesses_heuristic", true), // without it, the synchronization checks ignore what shaders read and write
		layerSwitch("enable_message_limit", false),             // with it, the eleventh scene that has some fault would pass
	}
	if i.Prints {
		settings = append(settings, layerSetting("printf_buffer_size", vk.LayerSettingTypeUINT32EXT, printBufferBytes))
	}
	info.PNext = unsafe.Pointer(&vk.LayerSettingsCreateInfoEXT{
		SType:        vk.StructureTypeLayerSettingsCreateInfoEXT,
		PNext:        info.PNext,
		SettingCount: vk.Count(settings),
		PSettings:    vk.First(settings),
	})
	// An older loader refuses the name, and the layer reads the settings without it.
	if i.Offer.release >= layerSettingsRelease && !i.Has(layerSettings) {
		extensions = append(slices.Clone(extensions), layerSettings)
		info.EnabledExtensionCount = vk.Count(extensions)
		info.PpEnabledExtensionNames = vk.CStrings(extensions)
	}
	return create(&info, nil, &i.Handle)
}
