package expression

// Fingerprint encodes what the program computes, with its params and constants worked in.
// Two programs with the same fingerprint give the same value for the same inputs.
func (p *Program) Fingerprint() string { return string(p.root.appendTree(nil)) }

func (n *node) appendTree(key []byte) []byte {
	key = n.appendOperation(key)
	for _, arg := range n.args {
		key = arg.appendTree(key)
	}
	return key
}
