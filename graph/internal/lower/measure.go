package lower

// The sizes that expressions ask for.

import (
	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/spec"
)

// Measurer declares a scene's resources, and answers for their sizes. What is wrong with them is left for Scene to report.
func Measurer(scene *spec.Scene, inputs *load.Inputs, target Target) expression.Measurer {
	unknown := func(expression.Measure) expression.Measurement { return expression.Measurement{} }
	return newEnvironment(scene, inputs, target, 1, unknown, diag.NewLog(scene.File, nil)).resources.Measure
}

// newMeasuredEnvironment is newEnvironment for expressions that may measure any resource.
// Params, constants and elements are worked out before all are declared, so the first that asks has them declared apart.
func newMeasuredEnvironment(scene *spec.Scene, inputs *load.Inputs, target Target, swapchainLayers int, log *diag.Log) *environment {
	var env *environment
	var apart expression.Measurer
	asked := scene.Measures()
	env = newEnvironment(scene, inputs, target, swapchainLayers, func(m expression.Measure) expression.Measurement {
		if env != nil {
			return env.resources.Measure(m)
		}
		if apart == nil {
			apart = Measurer(scene, inputs, target)
		}
		asked = append(asked, m)
		return apart(m)
	}, log)
	for _, m := range asked {
		env.resources.Measure(m) // so that it counts as used
	}
	return env
}
