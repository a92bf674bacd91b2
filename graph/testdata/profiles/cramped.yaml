# What does not fit in one allocation, on a device that allows 64 KiB.
images:
  fits: {size: [128, 128], format: rgba8}
  with_mips: {size: [128, 128], format: rgba8, mips: true} # lacks maxMemoryAllocationSize 65536, and 87380
  with_history: {size: [256, 128], format: rgba8, history: true} # lacks maxMemoryAllocationSize
buffers:
  full: {size: 65536}
  over: {size: 65540} # lacks maxMemoryAllocationSize 65536, and 65540
passes:
  - clear: {image: fits}
  - clear: {image: with_mips}
  - clear: {image: with_history}
  - clear: {buffer: full}
  - clear: {buffer: over}
