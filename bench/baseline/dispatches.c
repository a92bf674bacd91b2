// The frame of scenes/dispatches.yaml: a fill, 500 dispatches between two buffers, and a draw that shows the result.
#include "baseline.h"

enum { ROUNDS = 500, CELLS = 64, BYTES = CELLS * sizeof(uint32_t) };

static Screen screen;
static Sets stirring, showing; // the first has a set for even rounds and one for odd ones
static VkPipeline stir, show;
static Buffer cells[2];

static void create(const Context *c) {
    const VkDescriptorType storage = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
    for (uint32_t i = 0; i < 2; i++) {
        cells[i] = create_buffer(c, BYTES, VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
    }
    sets_create(c, &stirring, 2, 2, storage, VK_SHADER_STAGE_COMPUTE_BIT);
    for (uint32_t set = 0; set < 2; set++) {
        for (uint32_t binding = 0; binding < 2; binding++) sets_write(c, &stirring, set, binding, cells[set ^ binding].handle, BYTES);
    }
    VkComputePipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO, .stage = load_shader(c, VK_SHADER_STAGE_COMPUTE_BIT, "stir.spv"), .layout = stirring.layout,
    };
    CHECK(vkCreateComputePipelines(c->device, VK_NULL_HANDLE, 1, &info, NULL, &stir));
    vkDestroyShaderModule(c->device, info.stage.module, NULL);

    screen_create(c, &screen, VK_ATTACHMENT_LOAD_OP_DONT_CARE);
    sets_create(c, &showing, 1, 1, storage, VK_SHADER_STAGE_FRAGMENT_BIT);
    sets_write(c, &showing, 0, 0, cells[ROUNDS % 2].handle, BYTES);
    show = create_pipeline(c, "fullscreen.spv", "cells.spv", showing.layout, screen.render_pass);
}

static void barrier(VkCommandBuffer commands, VkPipelineStageFlags from, VkAccessFlags written, VkPipelineStageFlags to, VkAccessFlags used) {
    VkMemoryBarrier memory = {.sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER, .srcAccessMask = written, .dstAccessMask = used};
    vkCmdPipelineBarrier(commands, from, to, 0, 1, &memory, 0, NULL, 0, NULL);
}

static void record(const Context *c, VkCommandBuffer commands, uint32_t image) {
    const VkPipelineStageFlags transfer = VK_PIPELINE_STAGE_TRANSFER_BIT, compute = VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT,
                               fragment = VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT;
    const VkAccessFlags fill = VK_ACCESS_TRANSFER_WRITE_BIT, read = VK_ACCESS_SHADER_READ_BIT, write = VK_ACCESS_SHADER_WRITE_BIT;
    barrier(commands, compute | fragment, write, transfer | compute, fill | write);
    vkCmdFillBuffer(commands, cells[0].handle, 0, BYTES, 1);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, stir);
    for (uint32_t round = 0; round < ROUNDS; round++) {
        barrier(commands, round == 0 ? transfer : compute, round == 0 ? fill : write, compute, read | write);
        vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, stirring.layout, 0, 1, &stirring.handles[round % 2], 0, NULL);
        vkCmdDispatch(commands, 1, 1, 1);
    }
    barrier(commands, compute, write, fragment, read);
    screen_begin(c, &screen, commands, image);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, show);
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, showing.layout, 0, 1, showing.handles, 0, NULL);
    vkCmdDraw(commands, 3, 1, 0, 0);
    vkCmdEndRenderPass(commands);
}

static void destroy(const Context *c) {
    vkDestroyPipeline(c->device, show, NULL);
    vkDestroyPipeline(c->device, stir, NULL);
    sets_destroy(c, &showing);
    sets_destroy(c, &stirring);
    screen_destroy(c, &screen);
    for (uint32_t i = 0; i < 2; i++) destroy_buffer(c, &cells[i]);
}

const Scene dispatches_scene = {.wait_stage = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT, .create = create, .record = record, .destroy = destroy};
