// What a driver or a layer does from C: call back on a thread of its own, and work at exit.
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#include <vulkan/vulkan.h>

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
