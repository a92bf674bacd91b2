// What more than one scene needs: memory, pipelines, and a render pass to the swapchain.
#include "baseline.h"

VkDeviceMemory allocate(const Context *c, VkMemoryRequirements need, VkMemoryPropertyFlags flags) {
    VkPhysicalDeviceMemoryProperties offer;
    vkGetPhysicalDeviceMemoryProperties(c->gpu, &offer);
    uint32_t type = 0;
    while (!(need.memoryTypeBits >> type & 1) || (offer.memoryTypes[type].propertyFlags & flags) != flags) {
        REQUIRE(++type < offer.memoryTypeCount);
    }
    VkMemoryAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, .allocationSize = need.size, .memoryTypeIndex = type};
    VkMemoryAllocateFlagsInfo addressed = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO, .flags = VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT};
    if (c->traces) info.pNext = &addressed;
    VkDeviceMemory memory;
    CHECK(vkAllocateMemory(c->device, &info, NULL, &memory));
    return memory;
}

VkImageView create_view(const Context *c, VkImage image, VkFormat format) {
    VkImageViewCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO, .image = image, .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = format, .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1},
    };
    VkImageView view;
    CHECK(vkCreateImageView(c->device, &info, NULL, &view));
    return view;
}

Buffer create_buffer(const Context *c, VkDeviceSize size, VkBufferUsageFlags usage, VkMemoryPropertyFlags flags) {
    Buffer buffer = {0};
    VkBufferCreateInfo info = {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size, .usage = usage};
    CHECK(vkCreateBuffer(c->device, &info, NULL, &buffer.handle));
    VkMemoryRequirements need;
    vkGetBufferMemoryRequirements(c->device, buffer.handle, &need);
    buffer.memory = allocate(c, need, flags);
    CHECK(vkBindBufferMemory(c->device, buffer.handle, buffer.memory, 0));
    if (flags & VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT) {
        void *address;
        CHECK(vkMapMemory(c->device, buffer.memory, 0, VK_WHOLE_SIZE, 0, &address));
        buffer.mapped = address;
    }
    return buffer;
}

void destroy_buffer(const Context *c, Buffer *buffer) {
    vkDestroyBuffer(c->device, buffer->handle, NULL);
    vkFreeMemory(c->device, buffer->memory, NULL);
}

VkPipelineShaderStageCreateInfo load_shader(const Context *c, VkShaderStageFlagBits stage, const char *path) {
    static uint32_t words[1 << 14];
    FILE *file = fopen(path, "rb");
    REQUIRE(file);
    VkShaderModuleCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = fread(words, 1, sizeof words, file), .pCode = words};
    REQUIRE(feof(file));
    fclose(file);
    VkPipelineShaderStageCreateInfo result = {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, .stage = stage, .pName = "main"};
    CHECK(vkCreateShaderModule(c->device, &info, NULL, &result.module));
    return result;
}

VkPipeline create_pipeline(const Context *c, const char *vertex, const char *fragment, VkPipelineLayout layout, VkRenderPass render_pass) {
    VkPipelineShaderStageCreateInfo stages[] = {
        load_shader(c, VK_SHADER_STAGE_VERTEX_BIT, vertex),
        load_shader(c, VK_SHADER_STAGE_FRAGMENT_BIT, fragment),
    };
    VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .stageCount = COUNT(stages),
        .pStages = stages,
        .pVertexInputState = &(VkPipelineVertexInputStateCreateInfo){.sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO},
        .pInputAssemblyState = &(VkPipelineInputAssemblyStateCreateInfo){
            .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO, .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST,
        },
        .pViewportState = &(VkPipelineViewportStateCreateInfo){
            .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
            .viewportCount = 1, .pViewports = &(VkViewport){0, 0, c->extent.width, c->extent.height, 0, 1},
            .scissorCount = 1, .pScissors = &(VkRect2D){.extent = c->extent},
        },
        .pRasterizationState = &(VkPipelineRasterizationStateCreateInfo){
            .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1,
        },
        .pMultisampleState = &(VkPipelineMultisampleStateCreateInfo){
            .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO, .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT,
        },
        .pColorBlendState = &(VkPipelineColorBlendStateCreateInfo){
            .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
            .attachmentCount = 1, .pAttachments = &(VkPipelineColorBlendAttachmentState){.colorWriteMask = 0xF},
        },
        .layout = layout,
        .renderPass = render_pass,
    };
    VkPipeline pipeline;
    CHECK(vkCreateGraphicsPipelines(c->device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline));
    for (uint32_t i = 0; i < COUNT(stages); i++) vkDestroyShaderModule(c->device, stages[i].module, NULL);
    return pipeline;
}

void screen_create(const Context *c, Screen *screen, VkAttachmentLoadOp load) {
    const VkPipelineStageFlags writing = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
    VkRenderPassCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &(VkAttachmentDescription){
            .format = c->format, .samples = VK_SAMPLE_COUNT_1_BIT, .loadOp = load, .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
            .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE, .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
            .finalLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
        },
        .subpassCount = 1,
        .pSubpasses = &(VkSubpassDescription){
            .colorAttachmentCount = 1, .pColorAttachments = &(VkAttachmentReference){0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL},
        },
        .dependencyCount = 1,
        .pDependencies = &(VkSubpassDependency){VK_SUBPASS_EXTERNAL, 0, writing, writing, 0, VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT, 0},
    };
    CHECK(vkCreateRenderPass(c->device, &info, NULL, &screen->render_pass));
    for (uint32_t i = 0; i < c->image_count; i++) {
        screen->views[i] = create_view(c, c->images[i], c->format);
        VkFramebufferCreateInfo framebuffer = {
            .sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO, .renderPass = screen->render_pass,
            .attachmentCount = 1, .pAttachments = &screen->views[i], .width = c->extent.width, .height = c->extent.height, .layers = 1,
        };
        CHECK(vkCreateFramebuffer(c->device, &framebuffer, NULL, &screen->framebuffers[i]));
    }
}

void screen_begin(const Context *c, const Screen *screen, VkCommandBuffer commands, uint32_t image) {
    VkRenderPassBeginInfo begin = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, .renderPass = screen->render_pass, .framebuffer = screen->framebuffers[image],
        .renderArea = {.extent = c->extent}, .clearValueCount = 1, .pClearValues = &(VkClearValue){.color.float32 = {0.2f, 0.2f, 0.2f, 1}},
    };
    vkCmdBeginRenderPass(commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
}

void screen_destroy(const Context *c, Screen *screen) {
    for (uint32_t i = 0; i < c->image_count; i++) {
        vkDestroyFramebuffer(c->device, screen->framebuffers[i], NULL);
        vkDestroyImageView(c->device, screen->views[i], NULL);
    }
    vkDestroyRenderPass(c->device, screen->render_pass, NULL);
}

void sets_create(const Context *c, Sets *sets, uint32_t count, uint32_t bindings, VkDescriptorType type, VkShaderStageFlags stage) {
    VkDescriptorSetLayoutBinding declared[] = {{0, type, 1, stage, NULL}, {1, type, 1, stage, NULL}};
    sets->type = type;
    sets_create_mixed(c, sets, count, bindings, declared);
}

void sets_create_mixed(const Context *c, Sets *sets, uint32_t count, uint32_t bindings, const VkDescriptorSetLayoutBinding *declared) {
    VkDescriptorPoolSize sizes[2];
    REQUIRE(count <= COUNT(sets->handles) && bindings <= COUNT(sizes));
    for (uint32_t i = 0; i < bindings; i++) sizes[i] = (VkDescriptorPoolSize){declared[i].descriptorType, count};
    VkDescriptorSetLayoutCreateInfo set = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .bindingCount = bindings, .pBindings = declared};
    CHECK(vkCreateDescriptorSetLayout(c->device, &set, NULL, &sets->set_layout));
    VkPipelineLayoutCreateInfo layout = {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, .setLayoutCount = 1, .pSetLayouts = &sets->set_layout};
    CHECK(vkCreatePipelineLayout(c->device, &layout, NULL, &sets->layout));
    VkDescriptorPoolCreateInfo pool = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, .maxSets = count,
        .poolSizeCount = bindings, .pPoolSizes = sizes,
    };
    CHECK(vkCreateDescriptorPool(c->device, &pool, NULL, &sets->pool));
    VkDescriptorSetAllocateInfo allocation = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, .descriptorPool = sets->pool, .descriptorSetCount = 1, .pSetLayouts = &sets->set_layout,
    };
    for (uint32_t i = 0; i < count; i++) CHECK(vkAllocateDescriptorSets(c->device, &allocation, &sets->handles[i]));
}

void sets_write(const Context *c, const Sets *sets, uint32_t set, uint32_t binding, VkBuffer buffer, VkDeviceSize range) {
    VkWriteDescriptorSet write = {
        .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, .dstSet = sets->handles[set], .dstBinding = binding,
        .descriptorCount = 1, .descriptorType = sets->type, .pBufferInfo = &(VkDescriptorBufferInfo){buffer, 0, range},
    };
    vkUpdateDescriptorSets(c->device, 1, &write, 0, NULL);
}

void sets_destroy(const Context *c, Sets *sets) {
    vkDestroyDescriptorPool(c->device, sets->pool, NULL);
    vkDestroyPipelineLayout(c->device, sets->layout, NULL);
    vkDestroyDescriptorSetLayout(c->device, sets->set_layout, NULL);
}
