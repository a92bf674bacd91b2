package dialect

import (
	"fmt"
	"strings"

	"github.com/vkrun/vkrun/internal/shader/glsl"
)

// Says when a picture may be the other way up from what its author meant, and lets the author settle that.

// Remark is something that a shader's author should be told.
type Remark struct {
	Line          int    // of the source's text; 0 for its #version
	Token         string // what to point at there
	Message, Hint string
	IsError       bool
}

const (
	openGLPragma = "#pragma vkrun opengl"
	vulkanPragma = "#pragma vkrun vulkan"
)

// statedDialect returns what a #pragma vkrun says.
func statedDialect(text string) (stated Dialect, isStated bool, faults []Remark) {
	if !strings.Contains(text, "vkrun") {
		return Vulkan, false, nil
	}
	for l := range glsl.Lines(text) {
		if l.Directive != "pragma" || glsl.FirstWord(l.Argument) != "vkrun" {
			continue
		}
		written := "#pragma " + strings.Join(strings.Fields(l.Argument), " ")
		named, isKnown := map[string]Dialect{openGLPragma: OpenGL, vulkanPragma: Vulkan}[written]
		switch fault := (Remark{Line: l.Number, IsError: true}); {
		case !isKnown:
			fault.Message = "this #pragma names no dialect"
			fault.Hint = "write " + openGLPragma + ", or " + vulkanPragma
			faults = append(faults, fault)
		case isStated && named != stated:
			fault.Message = "an earlier #pragma names the other dialect"
			fault.Hint = "remove one of the two; they count even where an #if skips them"
			faults = append(faults, fault)
		default:
			stated = named
			isStated = true
		}
	}
	return stated, isStated, faults
}

// doubtsOfOrigin returns warnings about a fragment shader whose dialect was guessed.
func doubtsOfOrigin(text string, dialect Dialect, source Source, s signs) (doubts []Remark) {
	if dialect == Vulkan && !s.isVulkanByChance() {
		return nil
	}
	used := map[string]bool{}
	for _, word := range glsl.Words(text) {
		used[word] = true
	}
	switch slipped, isLikely := s.likelySlip(); {
	case dialect == Vulkan && (used["gl_FragCoord"] || used["dFdy"]):
		return []Remark{{
			Message: "this version is OpenGL's, but the shader is valid for Vulkan, so its origin is the top left",
			Hint:    "add " + openGLPragma + " for the bottom left, or " + vulkanPragma + " to leave it so",
		}}
	case dialect == Vulkan:
		return nil
	case dialect == OpenGL && isLikely && dependsOnOrigin(used, source, s):
		doubts = append(doubts, Remark{
			Line:  lineAt(text, slipped.name.at),
			Token: slipped.name.text,
			Message: fmt.Sprintf("%s %s, so this shader counts as OpenGL's and its picture is turned over, though the rest is written for Vulkan",
				slipped.name.text, slipped.fault),
			Hint: slipped.fix + " for Vulkan's origin, at the top left; or add " + openGLPragma + " to keep the bottom left",
		})
	}
	return append(doubts, unturnedUses(text, used)...)
}

func dependsOnOrigin(used map[string]bool, source Source, s signs) bool {
	hasInputs := s.locatedInput || s.unlocatedInput != nil
	if source.FullScreen && hasInputs {
		return true
	}
	for word := range used {
		if isFlipped(word) || modernSampling(word) != "" {
			return true
		}
	}
	return false
}

// unturnedUses warns of the built-ins that keep Vulkan's rows in a shader whose others count from the bottom.
func unturnedUses(text string, used map[string]bool) (doubts []Remark) {
	names := []string{"textureGatherOffset", "textureGatherOffsets", "gl_SamplePosition", "interpolateAtOffset"}
	if used["image2D"] || used["iimage2D"] || used["uimage2D"] {
		names = append(names, "imageLoad", "imageStore")
	}
	for _, name := range names {
		if used[name] {
			doubts = append(doubts, Remark{
				Line:    lineAt(text, glsl.IndexWord(text, name)),
				Token:   name,
				Message: name + " counts y from the top, while gl_FragCoord and texture() in this shader count it from the bottom",
				Hint:    "turn its y over yourself, and add " + openGLPragma + " to say so",
			})
		}
	}
	return doubts
}

func lineAt(text string, offset int) int { return 1 + strings.Count(text[:offset], "\n") }
