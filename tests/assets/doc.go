// Package assets tests models and textures from their files to the driver's pixels. It has only tests.
package assets
