// The C that vkrun is measured against: the frames of bench/scenes, written by hand.
#pragma once

#define GLFW_INCLUDE_VULKAN
#include <GLFW/glfw3.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIZE = 64, FRAMES_IN_FLIGHT = 2, MAX_IMAGES = 16 };

#define COUNT(array) ((uint32_t)(sizeof(array) / sizeof((array)[0])))

#define REQUIRE(condition) \
    do { \
        if (!(condition)) { \
            fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition); \
            exit(1); \
        } \
    } while (0)

// Results above VK_SUCCESS, such as VK_SUBOPTIMAL_KHR, are not errors.
#define CHECK(call) REQUIRE((call) >= VK_SUCCESS)

// Context is a window with its device and swapchain. The window is never resized.
typedef struct {
    GLFWwindow *window;
    VkInstance instance;
    VkSurfaceKHR surface;
    VkPhysicalDevice gpu;
    uint32_t family;
    VkDevice device;
    VkQueue queue;
    VkSwapchainKHR swapchain;
    VkFormat format;
    VkExtent2D extent;
    uint32_t image_count;
    VkImage images[MAX_IMAGES];
} Context;

void context_open(Context *c, VkImageUsageFlags usage);
void context_close(Context *c);

// Scene is one kind of frame. Only record is required.
typedef struct {
    VkImageUsageFlags usage;
    VkPipelineStageFlags wait_stage;
    void (*create)(const Context *c);
    void (*record)(const Context *c, VkCommandBuffer commands, uint32_t image);
    void (*update)(uint32_t image, long frame);
    void (*destroy)(const Context *c);
} Scene;

extern const Scene clear_scene, three_scene;
