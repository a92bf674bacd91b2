package device

// Making a logical device is slow, so headless runs share as few as their wants allow.

import "slices"

// mostShared bounds the devices that are kept for later runs, since a driver allows only so many.
const mostShared = 4

// Reserve says what a run will want, so that the next shared device is made with that too.
func (p *PhysicalDevice) Reserve(wants Wants) {
	p.sharing.Lock()
	defer p.sharing.Unlock()
	p.reserved.Add(wants)
}

// Borrow returns a shared device that covers the wants, and makes one only if none does. Give it back with Return.
func (p *PhysicalDevice) Borrow(families Families, wants Wants) (*Device, error) {
	p.sharing.Lock()
	defer p.sharing.Unlock()
	p.shared = slices.DeleteFunc(p.shared, func(d *Device) bool {
		if d.Lost() && d.users == 0 {
			d.Destroy()
			return true
		}
		return false
	})
	at := slices.IndexFunc(p.shared, func(d *Device) bool { return !d.Lost() && d.Wants.Covers(wants) })
	if at < 0 {
		p.makeRoom()
		all := wants
		all.Add(p.reserved)
		d, err := p.NewDevice(families, all)
		if err != nil && !wants.Covers(all) { // some scenes' extensions exclude each other
			d, err = p.NewDevice(families, wants)
		}
		if err != nil {
			return nil, err
		}
		at = len(p.shared)
		p.shared = append(p.shared, d)
	}
	p.shared[at].users++
	return p.shared[at], nil
}

// makeRoom destroys the newest idle device, if there are too many. The oldest is the likeliest to suit any run.
func (p *PhysicalDevice) makeRoom() {
	for i := len(p.shared) - 1; i >= 0 && len(p.shared) >= mostShared; i-- {
		if p.shared[i].users == 0 {
			p.shared[i].Destroy()
			p.shared = slices.Delete(p.shared, i, i+1)
		}
	}
}

// Return gives back a borrowed device, which stays for the next run.
func (d *Device) Return() {
	d.Physical.sharing.Lock()
	defer d.Physical.sharing.Unlock()
	d.users--
}

func (p *PhysicalDevice) destroyShared() {
	for _, d := range p.shared {
		d.Destroy()
	}
	p.shared = nil
}
