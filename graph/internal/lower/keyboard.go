package lower

// The built-in image keyboard.

import (
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
)

func checkKeyboardIsOnlyRead(passes []*pass, log *diag.Log) {
	for _, p := range passes {
		for _, use := range p.out.Uses {
			if use.Writes && use.View.Resource.Keyboard != plan.NoKeyboard {
				log.Errorf(use.Pos, diag.Conflict, "keyboard holds the keys, so a pass cannot write it").
					Hintf("write to another image, or declare your own under images")
			}
		}
	}
}
