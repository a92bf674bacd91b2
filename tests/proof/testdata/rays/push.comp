layout(binding = 0) buffer Dst { float numbers[]; } dst;
void main() { for (int i = 2; i < dst.numbers.length(); i += 3) dst.numbers[i] += 1; }
