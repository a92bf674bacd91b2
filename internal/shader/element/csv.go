package element

import (
	"bytes"
	"encoding/csv"
)

// CSV writes a header with the fields' names, and then a row for each element.
func CSV(l Layout, data []byte) []byte {
	var text bytes.Buffer
	writer := csv.NewWriter(&text)
	fields := l.Fields()
	row := make([]string, len(fields))
	for i, field := range fields {
		row[i] = inertHeading(l.Column(field))
	}
	_ = writer.Write(row) // a bytes.Buffer takes everything
	for index := range l.Count(len(data)) {
		for i, field := range fields {
			row[i] = field.Type.Load(data[l.Offset(index)+field.Offset:]).String()
		}
		_ = writer.Write(row)
	}
	writer.Flush()
	return text.Bytes()
}

// inertHeading keeps a spreadsheet from taking a name for a formula. In a .spv, a name can be any text.
func inertHeading(name string) string {
	if bytes.ContainsAny([]byte(name[:min(len(name), 1)]), "=+-@\t\r") {
		return "'" + name
	}
	return name
}
