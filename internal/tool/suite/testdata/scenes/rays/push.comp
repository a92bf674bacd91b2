// Moves every vertex, or both corners of every box, along an axis.
layout(binding = 0) buffer Positions { float numbers[]; };
layout(constant_id = 0) const int axis = 2;
void main() {
    for (int i = axis; i < numbers.length(); i += 3) numbers[i] += 1;
}
