// Package wine tests the Windows archive under Wine, on lavapipe and Xvfb. make wine runs it; its files have the build tag wine.
package wine
