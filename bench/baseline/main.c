// Usage: baseline clear|three|objects|dispatches|rays-still|rays-moving FRAMES [hold]
// Presents that many frames and exits. With hold, it prints a line after the last, and keeps it on screen until stdin closes.
#include <string.h>

#include "baseline.h"

static VkCommandPool pool;

static struct {
    VkSemaphore acquired;
    VkFence done;
} flights[FRAMES_IN_FLIGHT];

static struct {
    VkCommandBuffer commands;
    VkSemaphore drawn;
    VkFence last_use;
} images[MAX_IMAGES];

static void create_loop(const Context *c, const Scene *scene) {
    VkSemaphoreCreateInfo semaphore = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    VkFenceCreateInfo fence = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO, .flags = VK_FENCE_CREATE_SIGNALED_BIT};
    for (uint32_t i = 0; i < FRAMES_IN_FLIGHT; i++) {
        CHECK(vkCreateSemaphore(c->device, &semaphore, NULL, &flights[i].acquired));
        CHECK(vkCreateFence(c->device, &fence, NULL, &flights[i].done));
    }
    VkCommandPoolCreateInfo pooling = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, .queueFamilyIndex = c->family};
    CHECK(vkCreateCommandPool(c->device, &pooling, NULL, &pool));
    VkCommandBufferAllocateInfo allocation = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, .commandPool = pool, .commandBufferCount = 1};
    VkCommandBufferBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    for (uint32_t i = 0; i < c->image_count; i++) {
        CHECK(vkCreateSemaphore(c->device, &semaphore, NULL, &images[i].drawn));
        CHECK(vkAllocateCommandBuffers(c->device, &allocation, &images[i].commands));
        CHECK(vkBeginCommandBuffer(images[i].commands, &begin));
        scene->record(c, images[i].commands, i);
        CHECK(vkEndCommandBuffer(images[i].commands));
    }
}

static void present_frame(const Context *c, const Scene *scene, long frame) {
    VkSemaphore acquired = flights[frame % FRAMES_IN_FLIGHT].acquired;
    VkFence done = flights[frame % FRAMES_IN_FLIGHT].done;
    uint32_t index;
    CHECK(vkWaitForFences(c->device, 1, &done, VK_TRUE, UINT64_MAX));
    CHECK(vkAcquireNextImageKHR(c->device, c->swapchain, UINT64_MAX, acquired, VK_NULL_HANDLE, &index));
    if (images[index].last_use && images[index].last_use != done) {
        CHECK(vkWaitForFences(c->device, 1, &images[index].last_use, VK_TRUE, UINT64_MAX));
    }
    // Once a fence is used again it stands for a later frame, which an older image need not wait for.
    for (uint32_t i = 0; i < c->image_count; i++) {
        if (images[i].last_use == done) images[i].last_use = VK_NULL_HANDLE;
    }
    images[index].last_use = done;
    if (scene->update) scene->update(index, frame);

    VkSubmitInfo submit = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .waitSemaphoreCount = 1, .pWaitSemaphores = &acquired, .pWaitDstStageMask = &scene->wait_stage,
        .commandBufferCount = 1, .pCommandBuffers = &images[index].commands,
        .signalSemaphoreCount = 1, .pSignalSemaphores = &images[index].drawn,
    };
    CHECK(vkResetFences(c->device, 1, &done));
    CHECK(vkQueueSubmit(c->queue, 1, &submit, done));
    VkPresentInfoKHR present = {
        .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        .waitSemaphoreCount = 1, .pWaitSemaphores = &images[index].drawn,
        .swapchainCount = 1, .pSwapchains = &c->swapchain, .pImageIndices = &index,
    };
    CHECK(vkQueuePresentKHR(c->queue, &present));
}

static void destroy_loop(const Context *c) {
    for (uint32_t i = 0; i < c->image_count; i++) vkDestroySemaphore(c->device, images[i].drawn, NULL);
    vkDestroyCommandPool(c->device, pool, NULL);
    for (uint32_t i = 0; i < FRAMES_IN_FLIGHT; i++) {
        vkDestroyFence(c->device, flights[i].done, NULL);
        vkDestroySemaphore(c->device, flights[i].acquired, NULL);
    }
}

static const Scene *find_scene(const char *name) {
    if (!strcmp(name, "clear")) return &clear_scene;
    if (!strcmp(name, "three")) return &three_scene;
    if (!strcmp(name, "objects")) return &objects_scene;
    if (!strcmp(name, "dispatches")) return &dispatches_scene;
    if (!strcmp(name, "rays-still")) return &rays_still_scene;
    if (!strcmp(name, "rays-moving")) return &rays_moving_scene;
    return NULL;
}

int main(int argc, char **argv) {
    const Scene *scene = argc < 3 ? NULL : find_scene(argv[1]);
    if (!scene) {
        fputs("usage: baseline clear|three|objects|dispatches|rays-still|rays-moving FRAMES [hold]\n", stderr);
        return 2;
    }
    const long frames = atol(argv[2]);
    Context c = {.traces = scene->traces};
    context_open(&c, scene->usage);
    if (scene->create) scene->create(&c);
    create_loop(&c, scene);
    for (long frame = 0; frame < frames && !glfwWindowShouldClose(c.window); frame++) {
        present_frame(&c, scene, frame);
        glfwPollEvents();
    }
    CHECK(vkDeviceWaitIdle(c.device));
    if (argc > 3) {
        puts("presented");
        fflush(stdout);
        while (getchar() != EOF) {}
    }
    destroy_loop(&c);
    if (scene->destroy) scene->destroy(&c);
    context_close(&c);
    return 0;
}
