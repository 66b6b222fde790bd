package plugin

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"unsafe"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/plugin/internal/wire"
	"github.com/mpccfw/mpccfw/framework/sparse"
)

var littleEndian = binary.NativeEndian.Uint16([]byte{1, 0}) == 1

// toBytes returns the little-endian bytes of values, as a view where the machine allows.
func toBytes[T float64 | int32](values []T) []byte {
	if littleEndian {
		return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(T(0))))
	}
	data, _ := binary.Append(nil, binary.LittleEndian, values) // fails only for other types
	return data
}

// fromBytes is the inverse of toBytes. It ignores an incomplete last entry.
func fromBytes[T float64 | int32](data []byte) []T {
	size, first := unsafe.Sizeof(T(0)), unsafe.Pointer(unsafe.SliceData(data))
	n := len(data) / int(size)
	switch {
	case n == 0:
		return nil
	case littleEndian && uintptr(first)%size == 0:
		return unsafe.Slice((*T)(first), n)
	}
	values := make([]T, n)
	_, _ = binary.Decode(data, binary.LittleEndian, values) // data is long enough
	return values
}

func vector(values []float64) *wire.Vector { return &wire.Vector{Data: toBytes(values)} }
func floats(v *wire.Vector) []float64      { return fromBytes[float64](v.GetData()) }

// kept is for a vector that outlives its call, which one in shared memory does not.
func kept(v *wire.Vector) []float64 { return slices.Clone(floats(v)) }

// receive copies a vector of a reply to where the caller wants it.
func receive(into []float64, v *wire.Vector, name string) error {
	if data := v.GetData(); len(data) != 8*len(into) {
		return fmt.Errorf("broke its contract: %s has the wrong length, %g entries where %d are needed", name, float64(len(data))/8, len(into))
	}
	copy(into, floats(v))
	return nil
}

// sized gives a buffer the length n, keeping it if it has that already.
func sized(buffer *[]float64, n int) []float64 {
	if len(*buffer) != n {
		*buffer = make([]float64, n)
	}
	return *buffer
}

// validText makes a string fit for protobuf, which refuses anything but UTF-8.
func converted[To, From ~int | ~int8 | ~int32](values []From) (out []To) {
	for _, v := range values {
		out = append(out, To(v))
	}
	return out
}

func validText(text string) string { return strings.ToValidUTF8(text, "\uFFFD") }

func validTexts(texts []string) (valid []string) {
	for _, text := range texts {
		valid = append(valid, validText(text))
	}
	return valid
}

func encodePattern(p sparse.Pattern) *wire.Pattern {
	return &wire.Pattern{Cols: int32(p.Cols), Start: toBytes(p.Start), Index: toBytes(p.Index)}
}

func decodePattern(p *wire.Pattern) sparse.Pattern {
	return sparse.Pattern{Cols: int(p.GetCols()), Start: fromBytes[int32](p.GetStart()), Index: fromBytes[int32](p.GetIndex())}
}

func encodeDescription(d framework.Description) *wire.Description {
	out := &wire.Description{Kind: string(d.Kind), Name: d.Name, Summary: d.Summary, Prefers: map[string]string{}}
	for kind, name := range d.Prefers {
		out.Prefers[string(kind)] = name
	}
	for _, o := range d.Options {
		out.Options = append(out.Options, &wire.Option{Name: o.Name, Type: o.Type, Default: o.Default, Range: o.Range, Choices: o.Choices, Help: o.Help})
	}
	for _, capability := range d.Provides {
		out.Provides = append(out.Provides, string(capability))
	}
	for _, n := range d.Needs {
		out.Needs = append(out.Needs, &wire.Need{Kind: string(n.Kind), Capability: string(n.Capability), When: n.When, Reason: n.Reason})
	}
	return out
}

func decodeDescription(d *wire.Description) framework.Description {
	out := framework.Description{Kind: framework.Kind(d.GetKind()), Name: d.GetName(), Summary: d.GetSummary()}
	for kind, name := range d.GetPrefers() {
		if out.Prefers == nil {
			out.Prefers = map[framework.Kind]string{}
		}
		out.Prefers[framework.Kind(kind)] = name
	}
	for _, o := range d.GetOptions() {
		out.Options = append(out.Options, framework.Option{
			Name: o.GetName(), Type: o.GetType(), Default: o.GetDefault(), Range: o.GetRange(), Choices: o.GetChoices(), Help: o.GetHelp(),
		})
	}
	for _, capability := range d.GetProvides() {
		out.Provides = append(out.Provides, framework.Capability(capability))
	}
	for _, n := range d.GetNeeds() {
		out.Needs = append(out.Needs, framework.Need{
			Kind: framework.Kind(n.GetKind()), Capability: framework.Capability(n.GetCapability()), When: n.GetWhen(), Reason: n.GetReason(),
		})
	}
	return out
}
