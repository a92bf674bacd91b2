// What a driver or a layer does from C: call back on a thread of its own, and work at exit.
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#include <vulkan/vulkan.h>
#include <vulkan/vulkan_metal.h>

static void *report(void *argument) {
	const VkDebugUtilsMessengerCreateInfoEXT *info = argument;
	VkDebugUtilsMessengerCallbackDataEXT data = {.pMessage = "from a thread"};
	info->pfnUserCallback(VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT,
		VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT, &data, info->pUserData);
	return NULL;
}

void report_from_threads(void *info) {
	pthread_t threads[4];
	for (int i = 0; i < 4; i++) pthread_create(&threads[i], NULL, report, info);
	for (int i = 0; i < 4; i++) pthread_join(threads[i], NULL);
}

static void flush(void) { printf("flushed"); }
static void hang(void) { for (;;) pause(); }

void flush_at_exit(void) { atexit(flush); }
void hang_at_exit(void) { atexit(hang); }

static int armed;
void flush_in_destructor(void) { armed = 1; }
__attribute__((destructor)) static void unload(void) { if (armed) flush(); }

// Stands for MoltenVK. The surface is the sum of the instance and the layer, if the rest is as the header has it.
VkResult create_metal_surface(VkInstance instance, const VkMetalSurfaceCreateInfoEXT *info, const VkAllocationCallbacks *allocator, VkSurfaceKHR *surface) {
	if (info->sType != VK_STRUCTURE_TYPE_METAL_SURFACE_CREATE_INFO_EXT || info->pNext || info->flags || allocator || !info->pLayer)
		return VK_ERROR_NATIVE_WINDOW_IN_USE_KHR;
	*surface = (VkSurfaceKHR)((uintptr_t)instance + (uintptr_t)info->pLayer);
	return VK_SUCCESS;
}
