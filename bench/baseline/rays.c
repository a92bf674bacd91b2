// The frames of the benchmark's traced scenes: 1,000 instances of one mesh, traced to an image that is blitted to the swapchain.
// A still world is built once. A moving one's top level is built again in each frame, from that image's copy of the instances.
#include <math.h>
#include <string.h>

#include "baseline.h"

enum { ROW = 40, INSTANCES = 1000, GROUPS = 3 };

#define LOAD(name) REQUIRE((rays.name = (PFN_vk##name##KHR)vkGetDeviceProcAddr(c->device, "vk" #name "KHR")))

static struct {
    PFN_vkGetAccelerationStructureBuildSizesKHR GetAccelerationStructureBuildSizes;
    PFN_vkCreateAccelerationStructureKHR CreateAccelerationStructure;
    PFN_vkDestroyAccelerationStructureKHR DestroyAccelerationStructure;
    PFN_vkGetAccelerationStructureDeviceAddressKHR GetAccelerationStructureDeviceAddress;
    PFN_vkCmdBuildAccelerationStructuresKHR CmdBuildAccelerationStructures;
    PFN_vkCreateRayTracingPipelinesKHR CreateRayTracingPipelines;
    PFN_vkGetRayTracingShaderGroupHandlesKHR GetRayTracingShaderGroupHandles;
    PFN_vkCmdTraceRaysKHR CmdTraceRays;
} rays;

// Level is an acceleration structure of one geometry, and all that it is built from.
typedef struct {
    VkAccelerationStructureGeometryKHR geometry;
    VkAccelerationStructureBuildGeometryInfoKHR info;
    VkAccelerationStructureBuildRangeInfoKHR range;
    Buffer storage, scratch;
} Level;

static const struct {
    float positions[4][3];
    uint32_t indices[12];
} pyramid = {{{0.5f, 0, -0.3f}, {-0.5f, 0, -0.3f}, {0, 0.5f, 0.3f}, {0, -0.5f, 0.3f}}, {0, 1, 2, 1, 0, 3, 2, 3, 0, 3, 2, 1}};

static const VkPipelineStageFlags BUILDING = VK_PIPELINE_STAGE_ACCELERATION_STRUCTURE_BUILD_BIT_KHR,
                                  TRACING = VK_PIPELINE_STAGE_RAY_TRACING_SHADER_BIT_KHR;

static int moves;
static Level bottom, top;
static Buffer mesh, instances, table;
static VkStridedDeviceAddressRegionKHR regions[GROUPS + 1]; // the last is for callable shaders, and empty
static VkImage picture;
static VkDeviceMemory picture_memory;
static VkImageView picture_view;
static Sets sets;
static VkPipeline pipeline;

static uint64_t align_up(uint64_t n, uint64_t alignment) { return (n + alignment - 1) / alignment * alignment; }

static VkDeviceAddress address_of(const Context *c, const Buffer *buffer) {
    VkBufferDeviceAddressInfo info = {.sType = VK_STRUCTURE_TYPE_BUFFER_DEVICE_ADDRESS_INFO, .buffer = buffer->handle};
    return vkGetBufferDeviceAddress(c->device, &info);
}

static Buffer create_addressed(const Context *c, VkDeviceSize size, VkBufferUsageFlags usage, VkMemoryPropertyFlags flags) {
    return create_buffer(c, size, usage | VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT, flags);
}

static VkAccelerationStructureInstanceKHR *instances_of(uint32_t image) {
    return (VkAccelerationStructureInstanceKHR *)instances.mapped + image * INSTANCES;
}

// It works in doubles, as vkrun's expressions do, so that both programs draw the same pixels.
static void turn(uint32_t image, long frame) {
    VkAccelerationStructureInstanceKHR *all = instances_of(image);
    for (uint32_t i = 0; i < INSTANCES; i++) {
        const double angle = frame / 60.0 + i, sine = sin(angle), cosine = cos(angle);
        all[i].transform = (VkTransformMatrixKHR){{{cosine, 0, sine, i % ROW + 0.5}, {0, 1, 0, i / ROW + 0.5}, {-sine, 0, cosine, 0}}};
    }
}

static void create_level(const Context *c, Level *level, VkAccelerationStructureTypeKHR type, uint32_t primitives) {
    const uint64_t largest_scratch_alignment = 256;
    level->geometry.sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_GEOMETRY_KHR;
    level->range.primitiveCount = primitives;
    level->info = (VkAccelerationStructureBuildGeometryInfoKHR){
        .sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_BUILD_GEOMETRY_INFO_KHR, .type = type,
        .flags = VK_BUILD_ACCELERATION_STRUCTURE_PREFER_FAST_TRACE_BIT_KHR, .geometryCount = 1, .pGeometries = &level->geometry,
    };
    VkAccelerationStructureBuildSizesInfoKHR sizes = {.sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_BUILD_SIZES_INFO_KHR};
    rays.GetAccelerationStructureBuildSizes(c->device, VK_ACCELERATION_STRUCTURE_BUILD_TYPE_DEVICE_KHR, &level->info, &primitives, &sizes);
    const VkMemoryPropertyFlags local = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT;
    level->storage = create_addressed(c, sizes.accelerationStructureSize, VK_BUFFER_USAGE_ACCELERATION_STRUCTURE_STORAGE_BIT_KHR, local);
    level->scratch = create_addressed(c, sizes.buildScratchSize + largest_scratch_alignment, VK_BUFFER_USAGE_STORAGE_BUFFER_BIT, local);
    level->info.scratchData.deviceAddress = align_up(address_of(c, &level->scratch), largest_scratch_alignment);
    VkAccelerationStructureCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_CREATE_INFO_KHR,
        .buffer = level->storage.handle, .size = sizes.accelerationStructureSize, .type = type,
    };
    CHECK(rays.CreateAccelerationStructure(c->device, &info, NULL, &level->info.dstAccelerationStructure));
}

static void create_world(const Context *c) {
    const VkBufferUsageFlags input = VK_BUFFER_USAGE_ACCELERATION_STRUCTURE_BUILD_INPUT_READ_ONLY_BIT_KHR;
    mesh = create_addressed(c, sizeof pyramid, input, HOST_MEMORY);
    memcpy(mesh.mapped, &pyramid, sizeof pyramid);
    bottom.geometry.geometryType = VK_GEOMETRY_TYPE_TRIANGLES_KHR;
    bottom.geometry.flags = VK_GEOMETRY_OPAQUE_BIT_KHR;
    bottom.geometry.geometry.triangles = (VkAccelerationStructureGeometryTrianglesDataKHR){
        .sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_GEOMETRY_TRIANGLES_DATA_KHR,
        .vertexFormat = VK_FORMAT_R32G32B32_SFLOAT, .vertexData.deviceAddress = address_of(c, &mesh),
        .vertexStride = sizeof pyramid.positions[0], .maxVertex = COUNT(pyramid.positions) - 1,
        .indexType = VK_INDEX_TYPE_UINT32, .indexData.deviceAddress = address_of(c, &mesh) + sizeof pyramid.positions,
    };
    create_level(c, &bottom, VK_ACCELERATION_STRUCTURE_TYPE_BOTTOM_LEVEL_KHR, COUNT(pyramid.indices) / 3);

    VkAccelerationStructureDeviceAddressInfoKHR which = {
        .sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_DEVICE_ADDRESS_INFO_KHR, .accelerationStructure = bottom.info.dstAccelerationStructure,
    };
    const VkAccelerationStructureInstanceKHR instance = {
        .mask = 0xff, .accelerationStructureReference = rays.GetAccelerationStructureDeviceAddress(c->device, &which),
    };
    instances = create_addressed(c, c->image_count * INSTANCES * sizeof instance, input, HOST_MEMORY);
    for (uint32_t i = 0; i < c->image_count * INSTANCES; i++) instances_of(0)[i] = instance;
    turn(0, 0);
    top.geometry.geometryType = VK_GEOMETRY_TYPE_INSTANCES_KHR;
    top.geometry.geometry.instances = (VkAccelerationStructureGeometryInstancesDataKHR){
        .sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_GEOMETRY_INSTANCES_DATA_KHR, .data.deviceAddress = address_of(c, &instances),
    };
    create_level(c, &top, VK_ACCELERATION_STRUCTURE_TYPE_TOP_LEVEL_KHR, INSTANCES);
}

static void build(VkCommandBuffer commands, const Level *level) {
    const VkAccelerationStructureBuildRangeInfoKHR *range = &level->range;
    rays.CmdBuildAccelerationStructures(commands, 1, &level->info, &range);
    VkMemoryBarrier built = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER, .srcAccessMask = VK_ACCESS_ACCELERATION_STRUCTURE_WRITE_BIT_KHR,
        .dstAccessMask = VK_ACCESS_ACCELERATION_STRUCTURE_READ_BIT_KHR | VK_ACCESS_ACCELERATION_STRUCTURE_WRITE_BIT_KHR,
    };
    vkCmdPipelineBarrier(commands, BUILDING, BUILDING | TRACING, 0, 1, &built, 0, NULL, 0, NULL);
}

static void build_once(const Context *c) {
    VkCommandPool pool;
    VkCommandPoolCreateInfo pooling = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, .queueFamilyIndex = c->family};
    CHECK(vkCreateCommandPool(c->device, &pooling, NULL, &pool));
    VkCommandBuffer commands;
    VkCommandBufferAllocateInfo allocation = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, .commandPool = pool, .commandBufferCount = 1};
    CHECK(vkAllocateCommandBuffers(c->device, &allocation, &commands));
    CHECK(vkBeginCommandBuffer(commands, &(VkCommandBufferBeginInfo){.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO}));
    build(commands, &bottom);
    build(commands, &top);
    CHECK(vkEndCommandBuffer(commands));
    VkSubmitInfo submit = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands};
    CHECK(vkQueueSubmit(c->queue, 1, &submit, VK_NULL_HANDLE));
    CHECK(vkQueueWaitIdle(c->queue));
    vkDestroyCommandPool(c->device, pool, NULL);
}

static void create_picture(const Context *c) {
    VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO, .imageType = VK_IMAGE_TYPE_2D, .format = VK_FORMAT_R8G8B8A8_UNORM,
        .extent = {c->extent.width, c->extent.height, 1}, .mipLevels = 1, .arrayLayers = 1, .samples = VK_SAMPLE_COUNT_1_BIT,
        .usage = VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
    };
    CHECK(vkCreateImage(c->device, &info, NULL, &picture));
    VkMemoryRequirements need;
    vkGetImageMemoryRequirements(c->device, picture, &need);
    picture_memory = allocate(c, need, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
    CHECK(vkBindImageMemory(c->device, picture, picture_memory, 0));
    picture_view = create_view(c, picture, info.format);
}

static void create_set(const Context *c) {
    const VkDescriptorSetLayoutBinding bindings[] = {
        {0, VK_DESCRIPTOR_TYPE_ACCELERATION_STRUCTURE_KHR, 1, VK_SHADER_STAGE_RAYGEN_BIT_KHR, NULL},
        {1, VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, 1, VK_SHADER_STAGE_RAYGEN_BIT_KHR, NULL},
    };
    sets_create_mixed(c, &sets, 1, COUNT(bindings), bindings);
    VkWriteDescriptorSetAccelerationStructureKHR world = {
        .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET_ACCELERATION_STRUCTURE_KHR,
        .accelerationStructureCount = 1, .pAccelerationStructures = &top.info.dstAccelerationStructure,
    };
    VkDescriptorImageInfo image = {.imageView = picture_view, .imageLayout = VK_IMAGE_LAYOUT_GENERAL};
    for (uint32_t i = 0; i < COUNT(bindings); i++) {
        VkWriteDescriptorSet write = {
            .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, .pNext = i == 0 ? &world : NULL, .dstSet = sets.handles[0], .dstBinding = i,
            .descriptorCount = 1, .descriptorType = bindings[i].descriptorType, .pImageInfo = &image,
        };
        vkUpdateDescriptorSets(c->device, 1, &write, 0, NULL);
    }
}

static void create_ray_pipeline(const Context *c) {
    VkPipelineShaderStageCreateInfo stages[GROUPS] = {
        load_shader(c, VK_SHADER_STAGE_RAYGEN_BIT_KHR, "rays.spv"),
        load_shader(c, VK_SHADER_STAGE_MISS_BIT_KHR, "sky.spv"),
        load_shader(c, VK_SHADER_STAGE_CLOSEST_HIT_BIT_KHR, "side.spv"),
    };
    const VkStructureType group = VK_STRUCTURE_TYPE_RAY_TRACING_SHADER_GROUP_CREATE_INFO_KHR;
    const uint32_t none = VK_SHADER_UNUSED_KHR;
    VkRayTracingShaderGroupCreateInfoKHR groups[GROUPS] = {
        {group, NULL, VK_RAY_TRACING_SHADER_GROUP_TYPE_GENERAL_KHR, 0, none, none, none, NULL},
        {group, NULL, VK_RAY_TRACING_SHADER_GROUP_TYPE_GENERAL_KHR, 1, none, none, none, NULL},
        {group, NULL, VK_RAY_TRACING_SHADER_GROUP_TYPE_TRIANGLES_HIT_GROUP_KHR, none, 2, none, none, NULL},
    };
    VkRayTracingPipelineCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_RAY_TRACING_PIPELINE_CREATE_INFO_KHR, .stageCount = GROUPS, .pStages = stages,
        .groupCount = GROUPS, .pGroups = groups, .maxPipelineRayRecursionDepth = 1, .layout = sets.layout,
    };
    CHECK(rays.CreateRayTracingPipelines(c->device, VK_NULL_HANDLE, VK_NULL_HANDLE, 1, &info, NULL, &pipeline));
    for (uint32_t i = 0; i < GROUPS; i++) vkDestroyShaderModule(c->device, stages[i].module, NULL);
}

static void create_table(const Context *c) {
    VkPhysicalDeviceRayTracingPipelinePropertiesKHR sizes = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_RAY_TRACING_PIPELINE_PROPERTIES_KHR};
    vkGetPhysicalDeviceProperties2(c->gpu, &(VkPhysicalDeviceProperties2){.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, .pNext = &sizes});
    const uint64_t stride = align_up(sizes.shaderGroupHandleSize, sizes.shaderGroupHandleAlignment);
    const uint64_t step = align_up(stride, sizes.shaderGroupBaseAlignment);
    table = create_addressed(c, (GROUPS + 1) * step, VK_BUFFER_USAGE_SHADER_BINDING_TABLE_BIT_KHR, HOST_MEMORY);
    const VkDeviceAddress start = address_of(c, &table);
    for (uint32_t i = 0; i < GROUPS; i++) {
        regions[i] = (VkStridedDeviceAddressRegionKHR){align_up(start, sizes.shaderGroupBaseAlignment) + i * step, stride, stride};
        char *handle = table.mapped + (regions[i].deviceAddress - start);
        CHECK(rays.GetRayTracingShaderGroupHandles(c->device, pipeline, i, 1, sizes.shaderGroupHandleSize, handle));
    }
}

static void create_still(const Context *c) {
    LOAD(GetAccelerationStructureBuildSizes);
    LOAD(CreateAccelerationStructure);
    LOAD(DestroyAccelerationStructure);
    LOAD(GetAccelerationStructureDeviceAddress);
    LOAD(CmdBuildAccelerationStructures);
    LOAD(CreateRayTracingPipelines);
    LOAD(GetRayTracingShaderGroupHandles);
    LOAD(CmdTraceRays);
    create_world(c);
    build_once(c);
    create_picture(c);
    create_set(c);
    create_ray_pipeline(c);
    create_table(c);
}

static void create_moving(const Context *c) {
    moves = 1;
    create_still(c);
}

static VkImageMemoryBarrier transition(VkImage image, VkImageLayout from, VkAccessFlags written, VkImageLayout to, VkAccessFlags used) {
    return (VkImageMemoryBarrier){
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER, .srcAccessMask = written, .dstAccessMask = used, .oldLayout = from, .newLayout = to,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED, .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = image, .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1},
    };
}

static void record(const Context *c, VkCommandBuffer commands, uint32_t image) {
    const VkPipelineStageFlags transfer = VK_PIPELINE_STAGE_TRANSFER_BIT;
    const VkImageLayout undefined = VK_IMAGE_LAYOUT_UNDEFINED, general = VK_IMAGE_LAYOUT_GENERAL,
                        source = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, destination = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    if (moves) {
        vkCmdPipelineBarrier(commands, TRACING, BUILDING, 0, 0, NULL, 0, NULL, 0, NULL);
        top.geometry.geometry.instances.data.deviceAddress = address_of(c, &instances) + ((char *)instances_of(image) - instances.mapped);
        build(commands, &top);
    }
    VkImageMemoryBarrier to_write = transition(picture, undefined, 0, general, VK_ACCESS_SHADER_WRITE_BIT);
    vkCmdPipelineBarrier(commands, transfer, TRACING, 0, 0, NULL, 0, NULL, 1, &to_write);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_RAY_TRACING_KHR, pipeline);
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_RAY_TRACING_KHR, sets.layout, 0, 1, sets.handles, 0, NULL);
    rays.CmdTraceRays(commands, &regions[0], &regions[1], &regions[2], &regions[3], c->extent.width, c->extent.height, 1);

    VkImageMemoryBarrier to_blit[] = {
        transition(picture, general, VK_ACCESS_SHADER_WRITE_BIT, source, VK_ACCESS_TRANSFER_READ_BIT),
        transition(c->images[image], undefined, 0, destination, VK_ACCESS_TRANSFER_WRITE_BIT),
    };
    vkCmdPipelineBarrier(commands, TRACING | transfer, transfer, 0, 0, NULL, 0, NULL, COUNT(to_blit), to_blit);
    const VkImageSubresourceLayers color = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};
    const VkOffset3D corner = {c->extent.width, c->extent.height, 1};
    VkImageBlit all = {color, {{0}, corner}, color, {{0}, corner}};
    vkCmdBlitImage(commands, picture, source, c->images[image], destination, 1, &all, VK_FILTER_NEAREST);
    VkImageMemoryBarrier to_present = transition(c->images[image], destination, VK_ACCESS_TRANSFER_WRITE_BIT, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, 0);
    vkCmdPipelineBarrier(commands, transfer, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, 0, 0, NULL, 0, NULL, 1, &to_present);
}

static void destroy_level(const Context *c, Level *level) {
    rays.DestroyAccelerationStructure(c->device, level->info.dstAccelerationStructure, NULL);
    destroy_buffer(c, &level->scratch);
    destroy_buffer(c, &level->storage);
}

static void destroy(const Context *c) {
    destroy_buffer(c, &table);
    vkDestroyPipeline(c->device, pipeline, NULL);
    sets_destroy(c, &sets);
    vkDestroyImageView(c->device, picture_view, NULL);
    vkDestroyImage(c->device, picture, NULL);
    vkFreeMemory(c->device, picture_memory, NULL);
    destroy_level(c, &top);
    destroy_level(c, &bottom);
    destroy_buffer(c, &instances);
    destroy_buffer(c, &mesh);
}

const Scene rays_still_scene = {
    .usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT, .wait_stage = VK_PIPELINE_STAGE_TRANSFER_BIT, .traces = 1,
    .create = create_still, .record = record, .destroy = destroy,
};

const Scene rays_moving_scene = {
    .usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT, .wait_stage = VK_PIPELINE_STAGE_TRANSFER_BIT, .traces = 1,
    .create = create_moving, .record = record, .update = turn, .destroy = destroy,
};
