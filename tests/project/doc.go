// Package project has the tests of the repository as a whole: its layers, its manual and its archives.
package project
