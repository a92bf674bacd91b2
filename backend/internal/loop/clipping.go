package loop

import "github.com/vkrun/vkrun/internal/plan"

// needsHiddenPixels reports whether a plan's results depend on swapchain pixels that other windows cover.
// On a clipped swapchain those pixels are undefined when they are read, and fragment shaders may not run for them.
func needsHiddenPixels(p *plan.Plan) bool {
	for _, step := range p.Frames[0].Steps { // the first frame has every pass
		var drawsToSwapchain, writesElsewhere bool
		for _, use := range step.Uses {
			switch {
			case !use.View.Resource.IsSwapchain:
				writesElsewhere = writesElsewhere || use.Writes && use.Store
			case use.Attachment: // loading and blending stay within a pixel
				drawsToSwapchain = true
			case use.Reads && !use.Presents():
				return true
			}
		}
		if drawsToSwapchain && writesElsewhere {
			return true
		}
	}
	return false
}
