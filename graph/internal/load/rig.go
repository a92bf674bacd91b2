package load

import (
	"fmt"

	"github.com/vkrun/vkrun/internal/content/asset/rig"
)

// Records returns a model's animation as the shader that moves it reads it.
func (d *Data) Records(moved rig.Moved) *rig.Records {
	return derive(d, fmt.Sprint("records ", moved), func() *rig.Records { return d.Rig.Records(moved) })
}
