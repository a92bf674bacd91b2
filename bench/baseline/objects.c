// The frame of the benchmark's scene of 10,000 objects: one descriptor set, and a dynamic offset and a draw for each object.
#include <math.h>

#include "baseline.h"

enum { SIDE = 100, OBJECTS = SIDE * SIDE };

// Matrix is a list of columns. It has doubles, as vkrun's expressions do, so that both programs draw the same pixels.
typedef struct {
    double at[4][4];
} Matrix;

static Screen screen;
static Sets sets;
static VkPipeline pipeline;
static Buffer uniforms;
static uint32_t stride;

static uint32_t slot_offset(uint32_t image, uint32_t object) { return (image * OBJECTS + object) * stride; }

static void create(const Context *c) {
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(c->gpu, &properties);
    const uint32_t bytes = sizeof(float[16]), alignment = properties.limits.minUniformBufferOffsetAlignment;
    stride = alignment > bytes ? alignment : bytes;
    uniforms = create_buffer(c, slot_offset(c->image_count, 0), VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT, HOST_MEMORY);
    screen_create(c, &screen, VK_ATTACHMENT_LOAD_OP_CLEAR);
    sets_create(c, &sets, 1, 1, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, VK_SHADER_STAGE_VERTEX_BIT);
    sets_write(c, &sets, 0, 0, uniforms.handle, bytes);
    pipeline = create_pipeline(c, "object.spv", "shade.spv", sets.layout, screen.render_pass);
}

static void record(const Context *c, VkCommandBuffer commands, uint32_t image) {
    screen_begin(c, &screen, commands, image);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    for (uint32_t object = 0; object < OBJECTS; object++) {
        uint32_t offset = slot_offset(image, object);
        vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, sets.layout, 0, 1, sets.handles, 1, &offset);
        vkCmdDraw(commands, 3, 1, 0, 0);
    }
    vkCmdEndRenderPass(commands);
}

static Matrix product(Matrix a, Matrix b) {
    Matrix m;
    for (int c = 0; c < 4; c++) {
        for (int r = 0; r < 4; r++) {
            m.at[c][r] = a.at[0][r] * b.at[c][0] + a.at[1][r] * b.at[c][1] + a.at[2][r] * b.at[c][2] + a.at[3][r] * b.at[c][3];
        }
    }
    return m;
}

// The eye sways along x, and looks at the origin.
static Matrix camera(double clock) {
    const double focal = 1 / tan(M_PI / 6), near = 1, far = 500;
    const double x = 20 * sin(clock), z = 100, distance = sqrt(x * x + z * z);
    const Matrix lens = {{{focal}, {0, -focal}, {0, 0, far / (near - far), -1}, {0, 0, near * far / (near - far)}}};
    const Matrix view = {{{z / distance, 0, x / distance}, {0, 1}, {-x / distance, 0, z / distance}, {0, 0, -distance, 1}}};
    return product(lens, view);
}

static void update(uint32_t image, long frame) {
    const double clock = frame / 64.0;
    const Matrix shared = camera(clock);
    for (int object = 0; object < OBJECTS; object++) {
        const double s = sin(clock + object), c = cos(clock + object);
        const Matrix model = {{{c, s}, {-s, c}, {0, 0, 1}, {object % SIDE - SIDE / 2, object / SIDE - SIDE / 2, 0, 1}}};
        const Matrix transform = product(shared, model);
        float *out = (float *)(uniforms.mapped + slot_offset(image, object));
        for (int i = 0; i < 16; i++) out[i] = transform.at[i / 4][i % 4];
    }
}

static void destroy(const Context *c) {
    vkDestroyPipeline(c->device, pipeline, NULL);
    sets_destroy(c, &sets);
    screen_destroy(c, &screen);
    destroy_buffer(c, &uniforms);
}

const Scene objects_scene = {
    .wait_stage = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
    .create = create, .record = record, .update = update, .destroy = destroy,
};
