// Package bytesof writes the binary files of tests.
package bytesof

import "encoding/binary"

// Parts joins texts and little-endian numbers. An int takes four bytes.
func Parts(parts ...any) (data []byte) {
	for _, part := range parts {
		switch v := part.(type) {
		case string:
			data = append(data, v...)
		case int:
			data = binary.LittleEndian.AppendUint32(data, uint32(v))
		default:
			data, _ = binary.Append(data, binary.LittleEndian, v)
		}
	}
	return data
}
