// Package released tests that what a release promised still works. It has no code but tests.
//
// Each folder of testdata is one release, and is never edited afterwards:
//
//	api.txt      exported Go names, with their types
//	flags.txt    commands and flags, with their defaults
//	outputs.txt  the keys and value types of the JSON and JUnit outputs
//	scripts/     testscript files that check exit codes, diagnostic codes, scenes and stored files
//	scenes/      scenes that the release accepted
//	failing/     a scene for each way of not passing, so that the outputs have every key
//	golden/      golden images and buffers that the release wrote, and their scenes
//	recordings/  what the release wrote with --record, and its scene
//	examples/    the release's examples
//	pictures/    what it rendered for each of them
//
// Today's code must still give every line of the three lists, and may give more.
//
// The earlier folders go on being tested, so a new release's has scenes and script lines only for what is new,
// beside a copy of failing/. Write its stored files with the release's own vkrun. Then record the lists and the pictures:
//
//	go test ./tests/released -record NAME
//
// With -source DIR, the tests look at another checkout, such as that of the release.
package released
