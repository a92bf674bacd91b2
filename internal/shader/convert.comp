#version 450
// Turns a mesh's attribute into the type of a vertex input, where no vertex format can: floats into integers, or back.
layout(local_size_x = 128) in;

const uint NUMBERS_PER_INVOCATION = 4;

layout(push_constant) uniform Conversion { uint numbers, from_floats, is_signed; };
layout(binding = 0) readonly buffer Original { uint original[]; };
layout(binding = 1) writeonly buffer Converted { uint converted[]; };

uint convert(uint bits) {
    if (from_floats == 0) return floatBitsToUint(is_signed != 0 ? float(int(bits)) : float(bits));
    float number = uintBitsToFloat(bits);
    return number < 0 ? uint(int(number)) : uint(number);
}

void main() {
    uint first = gl_GlobalInvocationID.x * NUMBERS_PER_INVOCATION;
    for (uint i = first; i < min(first + NUMBERS_PER_INVOCATION, numbers); i++) converted[i] = convert(original[i]);
}
