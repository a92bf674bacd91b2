images: {hdr: {}, outside: {}}
passes:
  - use: modules/absent.yaml
  - use: {file: modules/fill.yaml}
  - use: {file: modules/fill.yaml, with: {targt: hdr}}
  - use: {file: modules/fill.yaml, with: {target: hrd}}
  - use: {file: modules/fill.yaml, name: twice, with: {target: hdr, level: 99}}
  - use: {file: modules/fill.yaml, name: twice, with: {target: hdr}}
  - use: modules/nosy.yaml
  - use: modules/ping.yaml
