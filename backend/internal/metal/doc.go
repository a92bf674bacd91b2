// Package metal makes a Vulkan surface for a Cocoa window. It is for macOS alone.
//
// GLFW 3.3 makes one through a Vulkan loader that it opens itself: libvulkan.1.dylib, on dyld's path or in the
// application's bundle. So it misses Homebrew's loader, the SDK's and a bare MoltenVK, and it cannot be given another.
// This package uses the loader that the instance was made with. It needs no cgo, so any system can compile it.
package metal
