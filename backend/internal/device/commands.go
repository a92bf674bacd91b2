package device

import "github.com/vkrun/vkrun/internal/gpu/vk"

// Command records into a command buffer. Its arguments are made beforehand, so recording it again allocates nothing.
type Command func(vk.CommandBuffer)

// CommandPool makes command buffers, for one goroutine.
type CommandPool struct {
	device *Device
	handle vk.CommandPool
	begin  vk.CommandBufferBeginInfo

	// These serve Run and Submit, whose work is waited for before more is submitted.
	oneTime   vk.CommandBuffer
	submitted vk.CommandBuffer
	submit    vk.SubmitInfo
	done      *Fence
	giveUp    func() bool
}

// NewCommandPool makes a pool for a queue family. Its waits end early when giveUp says so.
func (d *Device) NewCommandPool(made *Cleanup, family uint32, giveUp func() bool) (*CommandPool, error) {
	p := &CommandPool{device: d, giveUp: giveUp, begin: vk.CommandBufferBeginInfo{SType: vk.StructureTypeCommandBufferBeginInfo}}
	p.submit = vk.SubmitInfo{SType: vk.StructureTypeSubmitInfo, CommandBufferCount: 1, PCommandBuffers: &p.submitted}
	info := &vk.CommandPoolCreateInfo{
		SType:            vk.StructureTypeCommandPoolCreateInfo,
		Flags:            vk.CommandPoolCreateResetCommandBuffer,
		QueueFamilyIndex: family,
	}
	if err := d.Check("vkCreateCommandPool", d.VK.CreateCommandPool(d.Handle, info, nil, &p.handle)); err != nil {
		return nil, err
	}
	made.Add(func() { d.VK.DestroyCommandPool(d.Handle, p.handle, nil) })
	var err error
	p.done, err = d.NewFence(made)
	return p, err
}

func (p *CommandPool) allocate(name string) (buffer vk.CommandBuffer, err error) {
	d := p.device
	info := &vk.CommandBufferAllocateInfo{
		SType:              vk.StructureTypeCommandBufferAllocateInfo,
		CommandPool:        p.handle,
		CommandBufferCount: 1,
	}
	if err := d.Check("vkAllocateCommandBuffers", d.VK.AllocateCommandBuffers(d.Handle, info, &buffer)); err != nil {
		return 0, err
	}
	d.Name(vk.ObjectTypeCommandBuffer, uint64(buffer), name)
	return buffer, nil
}

// Record replaces what a command buffer of this pool holds.
func (p *CommandPool) Record(buffer vk.CommandBuffer, commands []Command) error {
	d := p.device
	if err := d.Check("vkBeginCommandBuffer", d.VK.BeginCommandBuffer(buffer, &p.begin)); err != nil {
		return err
	}
	for _, command := range commands {
		command(buffer)
	}
	return d.Check("vkEndCommandBuffer", d.VK.EndCommandBuffer(buffer))
}

// NewBuffer returns a new command buffer that holds those commands.
func (p *CommandPool) NewBuffer(name string, commands ...Command) (vk.CommandBuffer, error) {
	buffer, err := p.allocate(name)
	if err != nil {
		return 0, err
	}
	return buffer, p.Record(buffer, commands)
}

// Submit submits a command buffer to the graphics queue. Call Wait before the next.
func (p *CommandPool) Submit(buffer vk.CommandBuffer) error {
	p.submitted = buffer
	return p.device.Submit(p.device.GraphicsQueue, &p.submit, p.done)
}

// Wait waits for what Submit submitted.
func (p *CommandPool) Wait() error { return p.device.Wait(p.done, p.giveUp) }

// Run records those commands, submits them and waits for them.
func (p *CommandPool) Run(commands []Command) (err error) {
	if len(commands) == 0 {
		return nil
	}
	if p.oneTime == 0 {
		p.oneTime, err = p.allocate("outside the frame")
		if err != nil {
			return err
		}
	}
	if err := p.Record(p.oneTime, commands); err != nil {
		return err
	}
	if err := p.Submit(p.oneTime); err != nil {
		return err
	}
	return p.Wait()
}
