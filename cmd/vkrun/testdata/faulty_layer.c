// A Vulkan layer that fails as a driver might when it is given a compute pipeline. The variable FAULT says how.
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <vulkan/vk_layer.h>

static PFN_vkGetInstanceProcAddr nextInstanceProc;
static PFN_vkGetDeviceProcAddr nextDeviceProc;
static VkInstance instance;

static void *crash(void *nowhere) {
  *(volatile int *)nowhere = 1;
  return NULL;
}

static VkResult createComputePipelines(void) {
  const char *fault = getenv("FAULT");
  if (!strcmp(fault, "segv")) crash(NULL);
  if (!strcmp(fault, "exit")) _exit(0);
  if (!strcmp(fault, "abort")) {
    fputs("assertion failed in the driver\n", stderr);
    abort();
  }
  if (!strcmp(fault, "thread")) {
    pthread_t thread;
    pthread_create(&thread, NULL, crash, NULL);
    pthread_join(thread, NULL);
  }
  FILE *note = fopen("hung.draft", "w");
  fprintf(note, "%d\n", getpid());
  fclose(note);
  rename("hung.draft", "hung.pid");
  for (;;) pause();
}

static VkResult createInstance(const VkInstanceCreateInfo *info, const VkAllocationCallbacks *allocator, VkInstance *made) {
  VkLayerInstanceCreateInfo *chain = (void *)info->pNext;
  while (chain->sType != VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO || chain->function != VK_LAYER_LINK_INFO) chain = (void *)chain->pNext;
  nextInstanceProc = chain->u.pLayerInfo->pfnNextGetInstanceProcAddr;
  chain->u.pLayerInfo = chain->u.pLayerInfo->pNext;
  VkResult result = ((PFN_vkCreateInstance)nextInstanceProc(NULL, "vkCreateInstance"))(info, allocator, made);
  instance = *made;
  return result;
}

static VkResult createDevice(VkPhysicalDevice physical, const VkDeviceCreateInfo *info, const VkAllocationCallbacks *allocator, VkDevice *made) {
  VkLayerDeviceCreateInfo *chain = (void *)info->pNext;
  while (chain->sType != VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO || chain->function != VK_LAYER_LINK_INFO) chain = (void *)chain->pNext;
  nextDeviceProc = chain->u.pLayerInfo->pfnNextGetDeviceProcAddr;
  chain->u.pLayerInfo = chain->u.pLayerInfo->pNext;
  return ((PFN_vkCreateDevice)nextInstanceProc(instance, "vkCreateDevice"))(physical, info, allocator, made);
}

static PFN_vkVoidFunction deviceProc(VkDevice device, const char *name) {
  if (!strcmp(name, "vkGetDeviceProcAddr")) return (PFN_vkVoidFunction)deviceProc;
  if (!strcmp(name, "vkCreateComputePipelines")) return (PFN_vkVoidFunction)createComputePipelines;
  return nextDeviceProc(device, name);
}

static PFN_vkVoidFunction instanceProc(VkInstance of, const char *name) {
  if (!strcmp(name, "vkGetInstanceProcAddr")) return (PFN_vkVoidFunction)instanceProc;
  if (!strcmp(name, "vkCreateInstance")) return (PFN_vkVoidFunction)createInstance;
  if (!strcmp(name, "vkCreateDevice")) return (PFN_vkVoidFunction)createDevice;
  return nextInstanceProc(of, name);
}

VkResult vkNegotiateLoaderLayerInterfaceVersion(VkNegotiateLayerInterface *interface) {
  interface->loaderLayerInterfaceVersion = 2;
  interface->pfnGetInstanceProcAddr = instanceProc;
  interface->pfnGetDeviceProcAddr = deviceProc;
  return VK_SUCCESS;
}
