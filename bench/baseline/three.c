// The frame of scenes/three.yaml: three full-screen passes, each sampling those before it, with one animated uniform each.
#include <math.h>

#include "baseline.h"

// SLOT is the largest uniform offset alignment that Vulkan lets a device ask for.
enum { PASSES = 3, LAST = PASSES - 1, SLOT = 256 };

static const VkFormat target_format = VK_FORMAT_R8G8B8A8_UNORM;

static struct {
    VkImage image;
    VkDeviceMemory memory;
    VkImageView view;
} targets[LAST];

static struct {
    VkRenderPass render_pass;
    VkDescriptorSetLayout set_layout;
    VkPipelineLayout layout;
    VkPipeline pipeline;
    VkDescriptorSet set;
    VkFramebuffer framebuffers[MAX_IMAGES]; // the last pass has one for each swapchain image
} passes[PASSES];

static VkImageView views[MAX_IMAGES];
static VkSampler sampler;
static VkDescriptorPool pool;
static Buffer uniforms;

static uint32_t slot_offset(uint32_t image, uint32_t pass) { return (image * PASSES + pass) * SLOT; }

static void create_target(const Context *c, uint32_t i) {
    VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO, .imageType = VK_IMAGE_TYPE_2D, .format = target_format,
        .extent = {c->extent.width, c->extent.height, 1}, .mipLevels = 1, .arrayLayers = 1, .samples = VK_SAMPLE_COUNT_1_BIT,
        .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT,
    };
    CHECK(vkCreateImage(c->device, &info, NULL, &targets[i].image));
    VkMemoryRequirements need;
    vkGetImageMemoryRequirements(c->device, targets[i].image, &need);
    targets[i].memory = allocate(c, need, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
    CHECK(vkBindImageMemory(c->device, targets[i].image, targets[i].memory, 0));
    targets[i].view = create_view(c, targets[i].image, target_format);
}

static void create_render_pass(const Context *c, uint32_t pass) {
    const VkPipelineStageFlags writing = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT, reading = VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT;
    const VkAccessFlags write = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT;
    const int last = pass == LAST;
    // Before: the acquire, or the last frame's reads. After: this frame's reads, which a swapchain image has none of.
    VkSubpassDependency dependencies[] = {
        {VK_SUBPASS_EXTERNAL, 0, last ? writing : reading, writing, 0, write, 0},
        {0, VK_SUBPASS_EXTERNAL, writing, reading, write, VK_ACCESS_SHADER_READ_BIT, 0},
    };
    VkRenderPassCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &(VkAttachmentDescription){
            .format = last ? c->format : target_format, .samples = VK_SAMPLE_COUNT_1_BIT,
            .loadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE, .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
            .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE, .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
            .finalLayout = last ? VK_IMAGE_LAYOUT_PRESENT_SRC_KHR : VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
        },
        .subpassCount = 1,
        .pSubpasses = &(VkSubpassDescription){
            .colorAttachmentCount = 1, .pColorAttachments = &(VkAttachmentReference){0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL},
        },
        .dependencyCount = last ? 1 : 2,
        .pDependencies = dependencies,
    };
    CHECK(vkCreateRenderPass(c->device, &info, NULL, &passes[pass].render_pass));
    for (uint32_t i = 0; i < (last ? c->image_count : 1); i++) {
        VkFramebufferCreateInfo framebuffer = {
            .sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO, .renderPass = passes[pass].render_pass,
            .attachmentCount = 1, .pAttachments = last ? &views[i] : &targets[pass].view,
            .width = c->extent.width, .height = c->extent.height, .layers = 1,
        };
        CHECK(vkCreateFramebuffer(c->device, &framebuffer, NULL, &passes[pass].framebuffers[i]));
    }
}

// Binding 0 is the uniform block, and binding N the target of pass N - 1.
static VkDescriptorType binding_type(uint32_t binding) {
    return binding == 0 ? VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC : VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
}

static void create_layouts(const Context *c, uint32_t pass) {
    VkDescriptorSetLayoutBinding bindings[PASSES];
    for (uint32_t i = 0; i <= pass; i++) {
        bindings[i] = (VkDescriptorSetLayoutBinding){i, binding_type(i), 1, VK_SHADER_STAGE_FRAGMENT_BIT, NULL};
    }
    VkDescriptorSetLayoutCreateInfo set = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .bindingCount = pass + 1, .pBindings = bindings};
    CHECK(vkCreateDescriptorSetLayout(c->device, &set, NULL, &passes[pass].set_layout));
    VkPipelineLayoutCreateInfo layout = {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, .setLayoutCount = 1, .pSetLayouts = &passes[pass].set_layout};
    CHECK(vkCreatePipelineLayout(c->device, &layout, NULL, &passes[pass].layout));
}

static void create_set(const Context *c, uint32_t pass) {
    VkDescriptorSetAllocateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, .descriptorPool = pool, .descriptorSetCount = 1, .pSetLayouts = &passes[pass].set_layout,
    };
    CHECK(vkAllocateDescriptorSets(c->device, &info, &passes[pass].set));
    for (uint32_t i = 0; i <= pass; i++) {
        VkWriteDescriptorSet write = {
            .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, .dstSet = passes[pass].set, .dstBinding = i,
            .descriptorCount = 1, .descriptorType = binding_type(i),
            .pBufferInfo = &(VkDescriptorBufferInfo){uniforms.handle, 0, 16},
            .pImageInfo = i == 0 ? NULL : &(VkDescriptorImageInfo){sampler, targets[i - 1].view, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL},
        };
        vkUpdateDescriptorSets(c->device, 1, &write, 0, NULL);
    }
}

static void create(const Context *c) {
    VkSamplerCreateInfo sampling = {
        .sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO, .magFilter = VK_FILTER_LINEAR, .minFilter = VK_FILTER_LINEAR,
        .addressModeU = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE, .addressModeV = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
        .addressModeW = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
    };
    CHECK(vkCreateSampler(c->device, &sampling, NULL, &sampler));
    VkDescriptorPoolSize sizes[] = {{binding_type(0), PASSES}, {binding_type(1), PASSES * LAST / 2}};
    VkDescriptorPoolCreateInfo pooling = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, .maxSets = PASSES, .poolSizeCount = COUNT(sizes), .pPoolSizes = sizes,
    };
    CHECK(vkCreateDescriptorPool(c->device, &pooling, NULL, &pool));
    uniforms = create_buffer(c, slot_offset(c->image_count, 0), VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT, HOST_MEMORY);
    for (uint32_t i = 0; i < LAST; i++) create_target(c, i);
    for (uint32_t i = 0; i < c->image_count; i++) views[i] = create_view(c, c->images[i], c->format);
    const char *fragments[PASSES] = {"pattern.spv", "blur.spv", "mix.spv"};
    for (uint32_t pass = 0; pass < PASSES; pass++) {
        create_render_pass(c, pass);
        create_layouts(c, pass);
        create_set(c, pass);
        passes[pass].pipeline = create_pipeline(c, "fullscreen.spv", fragments[pass], passes[pass].layout, passes[pass].render_pass);
    }
}

static void record(const Context *c, VkCommandBuffer commands, uint32_t image) {
    for (uint32_t pass = 0; pass < PASSES; pass++) {
        VkRenderPassBeginInfo begin = {
            .sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, .renderPass = passes[pass].render_pass,
            .framebuffer = passes[pass].framebuffers[pass == LAST ? image : 0], .renderArea = {.extent = c->extent},
        };
        uint32_t offset = slot_offset(image, pass);
        vkCmdBeginRenderPass(commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
        vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, passes[pass].pipeline);
        vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, passes[pass].layout, 0, 1, &passes[pass].set, 1, &offset);
        vkCmdDraw(commands, 3, 1, 0, 0);
        vkCmdEndRenderPass(commands);
    }
}

static void update(uint32_t image, long frame) {
    const float values[PASSES] = {frame / 64.0, 2 + sin(frame / 32.0), 0.5 + 0.5 * cos(frame / 16.0)};
    for (uint32_t pass = 0; pass < PASSES; pass++) *(float *)(uniforms.mapped + slot_offset(image, pass)) = values[pass];
}

static void destroy(const Context *c) {
    for (uint32_t pass = 0; pass < PASSES; pass++) {
        vkDestroyPipeline(c->device, passes[pass].pipeline, NULL);
        vkDestroyPipelineLayout(c->device, passes[pass].layout, NULL);
        vkDestroyDescriptorSetLayout(c->device, passes[pass].set_layout, NULL);
        for (uint32_t i = 0; i < c->image_count; i++) vkDestroyFramebuffer(c->device, passes[pass].framebuffers[i], NULL);
        vkDestroyRenderPass(c->device, passes[pass].render_pass, NULL);
    }
    for (uint32_t i = 0; i < c->image_count; i++) vkDestroyImageView(c->device, views[i], NULL);
    for (uint32_t i = 0; i < LAST; i++) {
        vkDestroyImageView(c->device, targets[i].view, NULL);
        vkDestroyImage(c->device, targets[i].image, NULL);
        vkFreeMemory(c->device, targets[i].memory, NULL);
    }
    destroy_buffer(c, &uniforms);
    vkDestroyDescriptorPool(c->device, pool, NULL);
    vkDestroySampler(c->device, sampler, NULL);
}

const Scene three_scene = {
    .wait_stage = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
    .create = create, .record = record, .update = update, .destroy = destroy,
};
