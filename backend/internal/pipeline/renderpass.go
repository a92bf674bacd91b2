package pipeline

import (
	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/plan/vkinfo"
)

// RenderPass is a VkRenderPass.
type RenderPass struct {
	Handle           vk.RenderPass
	compatibilityKey string
}

// RenderPass returns a plan's render pass, with one of its view masks.
func (c *Cache) RenderPass(pass *plan.RenderPass, viewMask uint32) (*RenderPass, error) {
	d := c.Device
	compatibility := compatibilityKey(pass, viewMask)
	return LookUp(c, "render pass"+compatibility+operationsKey(pass), func(made *device.Cleanup) (*RenderPass, error) {
		created := &RenderPass{compatibilityKey: compatibility}
		var err error
		if vkinfo.NeedsRenderPass2(pass) {
			err = d.Check("vkCreateRenderPass2", d.VK.CreateRenderPass2(d.Handle, vkinfo.RenderPass2(pass, viewMask), nil, &created.Handle))
		} else {
			err = d.Check("vkCreateRenderPass", d.VK.CreateRenderPass(d.Handle, vkinfo.RenderPass(pass, viewMask), nil, &created.Handle))
		}
		if err != nil {
			return nil, err
		}
		made.Add(func() { d.VK.DestroyRenderPass(d.Handle, created.Handle, nil) })
		d.Name(vk.ObjectTypeRenderPass, uint64(created.Handle), pass.Name)
		return created, nil
	})
}
