device:
  extensions: [VK_AMD_negative_viewport_height, VK_EXT_buffer_device_address]
  features: [bufferDeviceAddress, shadingRateImage, pipelineFragmentShadingRate, shaderDeviceClok]
passes: [{clear: {color: [0, 0, 0]}}, present]
