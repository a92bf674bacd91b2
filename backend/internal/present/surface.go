// Package present keeps a swapchain on a window's surface. It is given command buffers to submit, and knows nothing of what they do.
//
// A Surface is all that belongs to one window: the VkSurfaceKHR, its swapchain, and the state of its recovery.
// A frame is Acquire and Submit on each swapchain, and then one Present for them all.
//
// Nothing is mended where it fails. A resize, OUT_OF_DATE, SUBOPTIMAL and a lost surface each only mark the
// surface as stale, with a cause. Before its next frame the caller then takes the same steps as at the start:
// Connect, Negotiate, Update and, once it has recorded its commands again, Rebuilt. So there is one way to
// make a swapchain, and every run tests it.
package present

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
	"github.com/vkrun/vkrun/internal/live/stats"
	"github.com/vkrun/vkrun/spec"
)

// Surface is one window's VkSurfaceKHR and swapchain. Either may be missing while it is stale.
type Surface struct {
	Handle    vk.SurfaceKHR
	Swapchain *Swapchain

	instance *device.Instance
	create   func(instance uintptr) (uint64, error)
	stats    *stats.Run                // may be nil
	size     vk.Extent2D               // of the window's framebuffer, in pixels
	offered  vk.SurfaceCapabilitiesKHR // when the swapchain was made
	recovery recovery
}

// Offer is what a physical device can do with a surface.
type Offer struct {
	Capabilities vk.SurfaceCapabilitiesKHR
	formats      []vk.SurfaceFormatKHR
	modes        []vk.PresentModeKHR
}

// NewSurface returns a stale Surface, whose VkSurfaceKHR that function will create. Recreations are counted in run, unless it is nil.
func NewSurface(instance *device.Instance, create func(instance uintptr) (uint64, error), run *stats.Run) *Surface {
	return &Surface{instance: instance, create: create, stats: run, recovery: recovery{stale: causeStart}}
}

// WindowGone is the error for a window that no longer exists.
func WindowGone() error {
	return device.Unsupported("the window is gone: another program has destroyed it")
}

// Connect creates the VkSurfaceKHR if there is none, and reports whether it did.
func (s *Surface) Connect() (created bool, err error) {
	if s.Handle != 0 {
		return false, nil
	}
	handle, err := s.create(uintptr(s.instance.Handle))
	if _, explained := errors.AsType[*device.UnsupportedError](err); explained {
		return false, err
	}
	if err != nil {
		return false, device.Unsupported("the driver cannot draw to this window (%v); vkrun render needs none", err)
	}
	s.Handle = vk.SurfaceKHR(handle)
	return true, nil
}

// SetSize notes the size of the window's framebuffer. A change makes the surface stale, since often no result code says so.
func (s *Surface) SetSize(size vk.Extent2D) {
	if size != s.size && s.Swapchain != nil && size != s.Swapchain.Settings.Extent {
		s.recovery.stale = cmp.Or(s.recovery.stale, causeResized)
	}
	s.size = size
}

// Negotiate settles all of a swapchain but its usage, from what the scene prefers and what the surface offers now.
func (s *Surface) Negotiate(d *device.Device, wanted *spec.Swapchain) (Settings, *Offer, error) {
	var presents vk.Bool32 // the device was chosen for one surface, and this may be another
	p := d.Physical
	result := p.Instance.VK.GetPhysicalDeviceSurfaceSupportKHR(p.Handle, d.Families.Present, s.Handle, &presents)
	if err := api.Check("vkGetPhysicalDeviceSurfaceSupportKHR", result); err != nil {
		return Settings{}, nil, err
	}
	if presents != vk.True {
		return Settings{}, nil, device.Unsupported("the window is gone, or %s cannot present to it from the queue in use", p.Caps.Name)
	}
	offer, err := offerOf(p, s.Handle)
	if err != nil {
		return Settings{}, nil, err
	}
	return negotiate(wanted, offer, s.size, d.Families), offer, nil
}

// Update makes a new swapchain, unless the present one is sound and has those settings. The present one must be idle.
func (s *Surface) Update(d *device.Device, settings Settings, offer *Offer) (replaced bool, err error) {
	if stale := s.recovery.stale; (stale == "" || stale == CauseReloaded) && s.Swapchain != nil && s.Swapchain.Settings == settings {
		return false, nil
	}
	s.offered = offer.Capabilities
	s.Swapchain, err = newSwapchain(d, s.Handle, settings, s.Swapchain)
	return err == nil, err
}

// DropSwapchain destroys the swapchain, which must be idle, so that its device can be destroyed.
func (s *Surface) DropSwapchain() {
	s.Swapchain.release()
	s.Swapchain = nil
}

// Drop waits for the swapchain and destroys it, and then the VkSurfaceKHR.
func (s *Surface) Drop(giveUp func() bool) error {
	err := s.Swapchain.Drain(giveUp)
	if s.Handle != 0 && !s.instance.Abandoned() {
		s.DropSwapchain()
		s.instance.VK.DestroySurfaceKHR(s.instance.Handle, s.Handle, nil)
		s.Handle = 0
	}
	return err
}

func queryCapabilities(p *device.PhysicalDevice, surface vk.SurfaceKHR, into *vk.SurfaceCapabilitiesKHR) error {
	return api.Check("vkGetPhysicalDeviceSurfaceCapabilitiesKHR", p.Instance.VK.GetPhysicalDeviceSurfaceCapabilitiesKHR(p.Handle, surface, into))
}

func offerOf(p *device.PhysicalDevice, surface vk.SurfaceKHR) (offer *Offer, err error) {
	offer = &Offer{}
	offer.formats, err = api.Enumerate("vkGetPhysicalDeviceSurfaceFormatsKHR", func(n *uint32, items *vk.SurfaceFormatKHR) vk.Result {
		return p.Instance.VK.GetPhysicalDeviceSurfaceFormatsKHR(p.Handle, surface, n, items)
	})
	if err != nil {
		return nil, err
	}
	if len(offer.formats) == 0 {
		return nil, device.Unsupported("%s offers no format for this window; vkrun render needs none", p.Caps.Name)
	}
	offer.modes, err = api.Enumerate("vkGetPhysicalDeviceSurfacePresentModesKHR", func(n *uint32, items *vk.PresentModeKHR) vk.Result {
		return p.Instance.VK.GetPhysicalDeviceSurfacePresentModesKHR(p.Handle, surface, n, items)
	})
	if err != nil {
		return nil, err
	}
	return offer, queryCapabilities(p, surface, &offer.Capabilities)
}

// Describe writes what a physical device offers for a surface, which is 0 if there is no display.
func Describe(w io.Writer, p *device.PhysicalDevice, surface vk.SurfaceKHR) error {
	if surface == 0 {
		fmt.Fprintln(w, "   surface: unknown without a display")
		return nil
	}
	families, lacks, err := p.FindFamilies(surface)
	if err != nil || lacks != "" {
		fmt.Fprintf(w, "   surface: it %s\n", lacks)
		return err
	}
	offer, err := offerOf(p, surface)
	if err != nil {
		return err
	}
	can := &offer.Capabilities
	images := fmt.Sprintf("%d or more", can.MinImageCount)
	if can.MaxImageCount > 0 {
		images = fmt.Sprintf("%d to %d", can.MinImageCount, can.MaxImageCount)
	}
	fmt.Fprintf(w, "   surface: presents from family %d\n", families.Present)
	for _, row := range [][2]string{
		{"formats", listed(offer.formats, formatText)},
		{"present modes", listed(offer.modes, vk.PresentModeKHR.String)},
		{"images", images},
		{"usage", strings.Join(can.SupportedUsageFlags.Names(), ", ")},
		{"transforms", strings.Join(can.SupportedTransforms.Names(), ", ")},
		{"composite alpha", strings.Join(can.SupportedCompositeAlpha.Names(), ", ")},
	} {
		fmt.Fprintf(w, "     %s: %s\n", row[0], row[1])
	}
	return nil
}

func listed[T any](items []T, text func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return strings.Join(texts, ", ")
}
