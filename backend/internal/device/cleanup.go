package device

// Cleanup destroys objects in the reverse of the order in which they were made.
type Cleanup []func()

// Add notes how to destroy an object that has just been made.
func (c *Cleanup) Add(destroy func()) { *c = append(*c, destroy) }

// Release destroys the objects, and leaves the Cleanup empty.
func (c *Cleanup) Release() {
	for i := len(*c) - 1; i >= 0; i-- {
		(*c)[i]()
	}
	*c = nil
}
