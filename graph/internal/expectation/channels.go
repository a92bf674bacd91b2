package expectation

// An expectation of some channels of an image, or with a tolerance for each.

import (
	"strings"

	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

const channelLetters = "rgba"

// pickChannels notes the channels that are left out, and the tolerance of each other. It reports whether they suit the image.
func (x *Set) pickChannels(source *spec.Expectation, e *plan.Expectation) bool {
	picked := source.Channels.V
	if !e.View.Format().IsColor() {
		before := x.log.Errors()
		x.log.Inapplicable("depth or stencil", diag.KeyAt("channels", source.Channels.Pos), tolerancesKey(source))
		return x.log.Errors() == before
	}
	present := channelLetters[:channelsCompared(e)]
	if missing := strings.Trim(picked, present); missing != "" {
		x.log.Errorf(source.Channels.Pos, diag.BadValue, "%s is not among the channels that can be checked here, which are %s", missing, present).
			Hintf("pick some of those; the alpha of an opaque window is not shown, and equals takes what both images have")
		return false
	}
	for channel := range e.Skipped {
		e.Skipped[channel] = source.Channels.Written() && !strings.Contains(picked, channelLetters[channel:channel+1])
	}
	if !source.Tolerances.Written() {
		return true
	}
	if !source.Channels.Written() {
		picked = present
	}
	if !source.Channels.Written() && source.Color != nil {
		picked = present[:min(len(present), len(source.Color.Channels))]
	}
	if len(source.Tolerances.V) != len(picked) {
		x.log.Errorf(source.Tolerances.Pos, diag.BadValue, "tolerance lists %d numbers, and the channels that are checked are %s",
			len(source.Tolerances.V), picked).
			Hintf("give one for each, or one for all; channels picks others")
		return false
	}
	e.Tolerances = spread(source.Tolerances.V, picked)
	return true
}

func tolerancesKey(source *spec.Expectation) diag.Key {
	return diag.KeyAt("the list under tolerance", source.Tolerances.Pos)
}

// channelsCompared counts those that an image has, and with equals the other one too. Only color checks an alpha that is not shown.
func channelsCompared(e *plan.Expectation) int {
	count := len(channelLetters)
	for _, view := range []plan.View{e.View, e.Equals} {
		if view.Resource == nil {
			continue
		}
		count = min(count, resource.ChannelCount(view.Format()))
		if view.Resource.Opaque && e.Want == nil {
			count = min(count, 3)
		}
	}
	return count
}

// spread puts one value for each of those channels at its channel's index.
func spread(values []float64, picked string) []float64 {
	all := make([]float64, strings.IndexByte(channelLetters, picked[len(picked)-1])+1)
	for i, value := range values {
		all[strings.IndexByte(channelLetters, picked[i])] = value
	}
	return all
}

// wantedColor returns what color says. With channels it has a number for each of those, unless it is a hex colour.
func (x *Set) wantedColor(source *spec.Expectation, image *plan.Resource) []float64 {
	color := *source.Color
	picked := source.Channels.V
	switch {
	case !source.Channels.Written():
	case color.Hex && strings.Contains(picked, "a") && len(color.Channels) < 4:
		x.log.Errorf(color.Pos, diag.BadValue, "this color has no alpha, and channels asks for it").Hintf(`write "#rrggbbaa"`)
	case color.Hex:
	case len(color.Channels) != len(picked):
		x.log.Errorf(color.Pos, diag.BadValue, "color has %d numbers, and channels picks %d", len(color.Channels), len(picked)).
			Hintf("give one number for each of %s", picked)
		return []float64{}
	default:
		color.Channels = make([]float64, len(channelLetters))
		copy(color.Channels, spread(source.Color.Channels, picked))
	}
	return resource.ChannelsOf(x.log, &color, image)
}
