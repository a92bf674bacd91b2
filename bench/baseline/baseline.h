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
    int traces; // set before it is opened, for a device with ray-tracing pipelines and buffer addresses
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
    int traces;
    void (*create)(const Context *c);
    void (*record)(const Context *c, VkCommandBuffer commands, uint32_t image);
    void (*update)(uint32_t image, long frame);
    void (*destroy)(const Context *c);
} Scene;

extern const Scene clear_scene, three_scene, objects_scene, dispatches_scene, rays_still_scene, rays_moving_scene;

enum { HOST_MEMORY = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT };

// Buffer is mapped if the host can see its memory.
typedef struct {
    VkBuffer handle;
    VkDeviceMemory memory;
    char *mapped;
} Buffer;

VkDeviceMemory allocate(const Context *c, VkMemoryRequirements need, VkMemoryPropertyFlags flags);
VkImageView create_view(const Context *c, VkImage image, VkFormat format);
Buffer create_buffer(const Context *c, VkDeviceSize size, VkBufferUsageFlags usage, VkMemoryPropertyFlags flags);
void destroy_buffer(const Context *c, Buffer *buffer);
VkPipelineShaderStageCreateInfo load_shader(const Context *c, VkShaderStageFlagBits stage, const char *path);
VkPipeline create_pipeline(const Context *c, const char *vertex, const char *fragment, VkPipelineLayout layout, VkRenderPass render_pass);

// Screen is a render pass to the swapchain, with a framebuffer for each image. If it clears, it clears to grey.
typedef struct {
    VkRenderPass render_pass;
    VkImageView views[MAX_IMAGES];
    VkFramebuffer framebuffers[MAX_IMAGES];
} Screen;

void screen_create(const Context *c, Screen *screen, VkAttachmentLoadOp load);
void screen_begin(const Context *c, const Screen *screen, VkCommandBuffer commands, uint32_t image);
void screen_destroy(const Context *c, Screen *screen);

// Sets is one or two descriptor sets of one layout, whose one or two bindings are buffers of one type, unless they are mixed.
typedef struct {
    VkDescriptorType type;
    VkDescriptorSetLayout set_layout;
    VkPipelineLayout layout;
    VkDescriptorPool pool;
    VkDescriptorSet handles[2];
} Sets;

void sets_create(const Context *c, Sets *sets, uint32_t count, uint32_t bindings, VkDescriptorType type, VkShaderStageFlags stage);
void sets_create_mixed(const Context *c, Sets *sets, uint32_t count, uint32_t bindings, const VkDescriptorSetLayoutBinding *declared);
void sets_write(const Context *c, const Sets *sets, uint32_t set, uint32_t binding, VkBuffer buffer, VkDeviceSize range);
void sets_destroy(const Context *c, Sets *sets);
