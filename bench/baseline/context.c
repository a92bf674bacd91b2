// The window, device and swapchain, chosen as vkrun chooses them for the benchmark's scenes.
#include "baseline.h"

static void create_instance(Context *c) {
    const uint32_t version = c->traces ? VK_API_VERSION_1_2 : VK_API_VERSION_1_1;
    VkInstanceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pApplicationInfo = &(VkApplicationInfo){.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = version},
    };
    info.ppEnabledExtensionNames = glfwGetRequiredInstanceExtensions(&info.enabledExtensionCount);
    CHECK(vkCreateInstance(&info, NULL, &c->instance));
}

static int find_family(Context *c, VkPhysicalDevice gpu) {
    VkQueueFamilyProperties families[16];
    uint32_t count = COUNT(families);
    vkGetPhysicalDeviceQueueFamilyProperties(gpu, &count, families);
    for (c->family = 0; c->family < count; c->family++) {
        VkBool32 presents;
        CHECK(vkGetPhysicalDeviceSurfaceSupportKHR(gpu, c->family, c->surface, &presents));
        if (presents && families[c->family].queueFlags & VK_QUEUE_GRAPHICS_BIT) return 1;
    }
    return 0;
}

static VkPhysicalDevice choose_gpu(Context *c) {
    const VkPhysicalDeviceType types[] = {VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU, VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU,
                                          VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU, VK_PHYSICAL_DEVICE_TYPE_CPU};
    VkPhysicalDevice gpus[16];
    uint32_t count = COUNT(gpus);
    CHECK(vkEnumeratePhysicalDevices(c->instance, &count, gpus));
    for (uint32_t type = 0; type < COUNT(types); type++) {
        for (uint32_t i = 0; i < count; i++) {
            VkPhysicalDeviceProperties properties;
            vkGetPhysicalDeviceProperties(gpus[i], &properties);
            if (properties.deviceType == types[type] && find_family(c, gpus[i])) return gpus[i];
        }
    }
    return VK_NULL_HANDLE;
}

static void create_device(Context *c) {
    c->gpu = choose_gpu(c);
    REQUIRE(c->gpu);
    const char *extensions[] = {VK_KHR_SWAPCHAIN_EXTENSION_NAME, VK_KHR_DEFERRED_HOST_OPERATIONS_EXTENSION_NAME,
                                VK_KHR_ACCELERATION_STRUCTURE_EXTENSION_NAME, VK_KHR_RAY_TRACING_PIPELINE_EXTENSION_NAME};
    VkPhysicalDeviceBufferDeviceAddressFeatures addresses = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_BUFFER_DEVICE_ADDRESS_FEATURES, .bufferDeviceAddress = VK_TRUE,
    };
    VkPhysicalDeviceAccelerationStructureFeaturesKHR structures = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ACCELERATION_STRUCTURE_FEATURES_KHR, .pNext = &addresses, .accelerationStructure = VK_TRUE,
    };
    VkPhysicalDeviceRayTracingPipelineFeaturesKHR rays = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_RAY_TRACING_PIPELINE_FEATURES_KHR, .pNext = &structures, .rayTracingPipeline = VK_TRUE,
    };
    VkDeviceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .pNext = c->traces ? &rays : NULL,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &(VkDeviceQueueCreateInfo){
            .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
            .queueFamilyIndex = c->family, .queueCount = 1, .pQueuePriorities = &(float){1},
        },
        .enabledExtensionCount = c->traces ? COUNT(extensions) : 1,
        .ppEnabledExtensionNames = extensions,
    };
    CHECK(vkCreateDevice(c->gpu, &info, NULL, &c->device));
    vkGetDeviceQueue(c->device, c->family, 0, &c->queue);
}

static VkFormat choose_format(const Context *c) {
    VkSurfaceFormatKHR formats[128];
    uint32_t count = COUNT(formats);
    CHECK(vkGetPhysicalDeviceSurfaceFormatsKHR(c->gpu, c->surface, &count, formats));
    VkFormat best = VK_FORMAT_UNDEFINED;
    for (uint32_t i = 0; i < count; i++) {
        if (formats[i].colorSpace != VK_COLOR_SPACE_SRGB_NONLINEAR_KHR) continue;
        if (formats[i].format == VK_FORMAT_R8G8B8A8_UNORM) return formats[i].format;
        if (formats[i].format == VK_FORMAT_B8G8R8A8_UNORM) best = formats[i].format;
    }
    REQUIRE(best != VK_FORMAT_UNDEFINED);
    return best;
}

static VkPresentModeKHR choose_present_mode(const Context *c) {
    VkPresentModeKHR modes[16];
    uint32_t count = COUNT(modes);
    CHECK(vkGetPhysicalDeviceSurfacePresentModesKHR(c->gpu, c->surface, &count, modes));
    for (uint32_t i = 0; i < count; i++) {
        if (modes[i] == VK_PRESENT_MODE_IMMEDIATE_KHR) return modes[i];
    }
    return VK_PRESENT_MODE_FIFO_KHR;
}

static void create_swapchain(Context *c, VkImageUsageFlags usage) {
    VkSurfaceCapabilitiesKHR offer;
    CHECK(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(c->gpu, c->surface, &offer));
    REQUIRE((offer.supportedUsageFlags & usage) == usage);
    c->format = choose_format(c);
    c->extent = offer.currentExtent.width == UINT32_MAX ? (VkExtent2D){SIZE, SIZE} : offer.currentExtent;
    VkSwapchainCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = c->surface,
        .minImageCount = offer.minImageCount + (offer.maxImageCount != offer.minImageCount),
        .imageFormat = c->format,
        .imageColorSpace = VK_COLOR_SPACE_SRGB_NONLINEAR_KHR,
        .imageExtent = c->extent,
        .imageArrayLayers = 1,
        .imageUsage = usage | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
        .preTransform = offer.currentTransform,
        .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
        .presentMode = choose_present_mode(c),
        .clipped = VK_TRUE,
    };
    CHECK(vkCreateSwapchainKHR(c->device, &info, NULL, &c->swapchain));
    c->image_count = MAX_IMAGES;
    REQUIRE(vkGetSwapchainImagesKHR(c->device, c->swapchain, &c->image_count, c->images) == VK_SUCCESS);
}

void context_open(Context *c, VkImageUsageFlags usage) {
    REQUIRE(glfwInit());
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    c->window = glfwCreateWindow(SIZE, SIZE, "bench", NULL, NULL);
    REQUIRE(c->window);
    create_instance(c);
    CHECK(glfwCreateWindowSurface(c->instance, c->window, NULL, &c->surface));
    create_device(c);
    create_swapchain(c, usage);
}

void context_close(Context *c) {
    vkDestroySwapchainKHR(c->device, c->swapchain, NULL);
    vkDestroyDevice(c->device, NULL);
    vkDestroySurfaceKHR(c->instance, c->surface, NULL);
    vkDestroyInstance(c->instance, NULL);
    glfwDestroyWindow(c->window);
    glfwTerminate();
}
