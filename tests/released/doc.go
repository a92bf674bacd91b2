// Package released tests that what a release promised still works. It has no code but tests.
//
// Each folder of testdata is one release, and is never edited afterwards:
//
//	api.txt      exported Go names, with their types
//	flags.txt    commands and flags, with their defaults
//	outputs.txt  the keys and value types of the JSON and JUnit outputs
//	scripts/     testscript files that check exit codes, diagnostic codes, scenes and golden images
//	scenes/      scenes that the release accepted
//	failing/     a scene for each way of not passing, so that the outputs have every key
//	golden/      golden images that the release wrote, and their scenes
//
// Today's code must still give every line of the three lists, and may give more.
//
// To add a release, copy the newest folder under the release's name. Add scenes and script lines
// for what is new, and write any new golden images with the release's own vkrun. Then record the lists:
//
//	go test ./tests/released -record NAME
//
// With -source DIR, the tests look at another checkout, such as that of the release.
package released
