layout(binding = 0) buffer Sum { uint sum; };
layout(binding = 1) buffer Calls { uint calls; };
layout(push_constant) uniform Add { uint amount; };
