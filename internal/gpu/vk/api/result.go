package api

import "github.com/vkrun/vkrun/internal/gpu/vk"

// Error is a command's failure. Check and Enumerate return it as a *Error.
type Error struct {
	Call   string
	Result vk.Result
}

func (e Error) Error() string { return e.Call + ": " + e.Result.String() }

// As lets errors.As find the failure as a value, as well as a pointer.
func (e Error) As(target any) bool {
	value, ok := target.(*Error)
	if ok {
		*value = e
	}
	return ok
}

// Check returns an error for a result that is a failure, and nil for any kind of success.
func Check(call string, r vk.Result) error {
	if r >= 0 {
		return nil
	}
	return &Error{Call: call, Result: r}
}

const enumerationAttempts = 16

// Enumerate asks for a count and then for the items, and starts again if the list grew in between.
func Enumerate[T any](call string, f func(count *uint32, items *T) vk.Result) ([]T, error) {
	for range enumerationAttempts {
		var count uint32
		if err := Check(call, f(&count, nil)); err != nil || count == 0 {
			return nil, err
		}
		items := make([]T, count)
		r := f(&count, &items[0])
		if err := Check(call, r); err != nil {
			return nil, err
		}
		if r != vk.Incomplete {
			return items[:min(int(count), len(items))], nil
		}
	}
	return nil, &Error{Call: call, Result: vk.Incomplete}
}
