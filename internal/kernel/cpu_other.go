//go:build !amd64 || purego

package kernel

func widest() instructionSet { return portable }

// With only the portable set, nothing calls these.

func tileAVX2(int, *float64, *float64, *float64, int, uint64, int)   { panic("no AVX2") }
func tileAVX512(int, *float64, *float64, *float64, int, uint64, int) { panic("no AVX-512") }
func subMulAVX2(*float64, int, *float64, int, *float64, int)         { panic("no AVX2") }
func dotAVX2(*float64, *float64, int) float64                        { panic("no AVX2") }
func maxAbsAVX2(*float64, int) float64                               { panic("no AVX2") }
