package backend

import "github.com/vkrun/vkrun/internal/vk"

// command is a recorded call with its arguments made beforehand, so that recording again allocates nothing.
type command func(vk.CommandBuffer)

// commandPool makes command buffers for one goroutine.
type commandPool struct {
	*device
	pool  vk.CommandPool
	begin vk.CommandBufferBeginInfo

	// For work outside the frame, which is waited for at once.
	errand vk.CommandBuffer
	done   *fence
	giveUp func() bool
}

func (d *device) newCommandPool(made *cleanup, family uint32, giveUp func() bool) (*commandPool, error) {
	p := &commandPool{device: d, giveUp: giveUp, begin: vk.CommandBufferBeginInfo{SType: vk.StructureTypeCommandBufferBeginInfo}}
	info := &vk.CommandPoolCreateInfo{SType: vk.StructureTypeCommandPoolCreateInfo, Flags: vk.CommandPoolCreateResetCommandBuffer, QueueFamilyIndex: family}
	if err := d.check("vkCreateCommandPool", d.CreateCommandPool(d.handle, info, nil, &p.pool)); err != nil {
		return nil, err
	}
	made.add(func() { d.DestroyCommandPool(d.handle, p.pool, nil) })
	var err error
	p.done, err = d.newFence(made)
	return p, err
}

func (p *commandPool) allocate(name string) (buffer vk.CommandBuffer, err error) {
	info := &vk.CommandBufferAllocateInfo{SType: vk.StructureTypeCommandBufferAllocateInfo, CommandPool: p.pool, CommandBufferCount: 1}
	if err := p.check("vkAllocateCommandBuffers", p.AllocateCommandBuffers(p.handle, info, &buffer)); err != nil {
		return 0, err
	}
	p.name(vk.ObjectTypeCommandBuffer, uint64(buffer), name)
	return buffer, nil
}

func (p *commandPool) record(buffer vk.CommandBuffer, commands []command) error {
	if err := p.check("vkBeginCommandBuffer", p.BeginCommandBuffer(buffer, &p.begin)); err != nil {
		return err
	}
	for _, command := range commands {
		command(buffer)
	}
	return p.check("vkEndCommandBuffer", p.EndCommandBuffer(buffer))
}

// recorded returns a new command buffer that holds those commands.
func (p *commandPool) recorded(name string, commands []command) (vk.CommandBuffer, error) {
	buffer, err := p.allocate(name)
	if err != nil {
		return 0, err
	}
	return buffer, p.record(buffer, commands)
}

// run records those commands, runs them and waits for them.
func (p *commandPool) run(commands []command) (err error) {
	if len(commands) == 0 {
		return nil
	}
	if p.errand == 0 {
		if p.errand, err = p.allocate("outside the frame"); err != nil {
			return err
		}
	}
	if err := p.record(p.errand, commands); err != nil {
		return err
	}
	if err := p.submit(p.graphicsQueue, &vk.SubmitInfo{SType: vk.StructureTypeSubmitInfo, CommandBufferCount: 1, PCommandBuffers: &p.errand}, p.done); err != nil {
		return err
	}
	return p.wait(p.done, p.giveUp)
}
