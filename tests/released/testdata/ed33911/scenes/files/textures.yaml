# Every file is orange, and each is a layer of one array.
images:
  files: {file: [plain.bmp, plain.dds, plain.ktx, plain.tga, plain.tiff, plain.webp, zlib.ktx2]}
  blocks: {file: bc1.dds}
passes:
  - blit: {from: blocks}
  - present
expect:
  - {image: files, color: "#ff8000ff"}
  - {color: "#ff8200"}
