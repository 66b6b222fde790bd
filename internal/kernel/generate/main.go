// Command generate writes the amd64 kernels with avo.
package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	ConstraintExpr("!purego")
	tileAVX2()
	tileAVX512()
	subMulAVX2()
	dotAVX2()
	maxAbsAVX2()
	Generate()
}

func param(name string) reg.Register { return Load(Param(name), GP64()) }

// strideInBytes loads a stride that is given in float64s.
func strideInBytes(name string) reg.Register {
	r := param(name)
	SHLQ(U8(3), r)
	return r
}

func at(base reg.Register, offset int) Mem { return Mem{Base: base, Disp: offset} }

// countDown emits a loop that runs body while count is at least step.
func countDown(name string, count reg.Register, step int, body func()) {
	CMPQ(count, U32(step))
	JL(LabelRef(name + "_done"))
	Label(name)
	body()
	SUBQ(U32(step), count)
	CMPQ(count, U32(step))
	JGE(LabelRef(name))
	Label(name + "_done")
}

func zeroed(n int, vector func() reg.VecVirtual) []reg.VecVirtual {
	registers := make([]reg.VecVirtual, n)
	for k := range registers {
		registers[k] = vector()
		VXORPD(registers[k], registers[k], registers[k])
	}
	return registers
}

// A tile is three vectors high.
const tileVectors = 3

// tileProduct opens a tile kernel and leaves the product in registers, column by column.
func tileProduct(name string, cols, vectorBytes int, vector func() reg.VecVirtual) []reg.VecVirtual {
	TEXT(name, NOSPLIT, "func(depth int, a, b, c *float64, ldc int, rowMask uint64, cols int)")
	Pragma("noescape")
	Doc(fmt.Sprintf("%s subtracts the product of two packed panels from a tile of up to %d×%d.", name, tileVectors*vectorBytes/8, cols))
	depth, a, b := param("depth"), param("a"), param("b")
	c, ldc := param("c"), strideInBytes("ldc")
	for range cols {
		for offset := 0; offset < tileVectors*vectorBytes; offset += 64 {
			PREFETCHT0(at(c, offset))
		}
		ADDQ(ldc, c)
	}
	sums := zeroed(tileVectors*cols, vector)
	countDown("depth", depth, 1, func() {
		column := make([]reg.VecVirtual, tileVectors)
		for v := range column {
			column[v] = vector()
			VMOVUPD(at(a, v*vectorBytes), column[v])
		}
		for j := range cols {
			factor := vector()
			VBROADCASTSD(at(b, 8*j), factor)
			for v := range column {
				VFMADD231PD(column[v], factor, sums[tileVectors*j+v])
			}
		}
		ADDQ(U32(tileVectors*vectorBytes), a)
		ADDQ(U32(8*cols), b)
	})
	return sums
}

// tileStore calls subtract for each vector of the columns that exist, and returns.
func tileStore(label string, sums []reg.VecVirtual, vectorBytes int, subtract func(v int, sum reg.VecVirtual, c Mem)) {
	c, ldc, cols := param("c"), strideInBytes("ldc"), param("cols")
	for ; len(sums) > 0; sums = sums[tileVectors:] {
		for v, sum := range sums[:tileVectors] {
			subtract(v, sum, at(c, v*vectorBytes))
		}
		if len(sums) > tileVectors {
			ADDQ(ldc, c)
			DECQ(cols)
			JZ(LabelRef(label))
		}
	}
	Label(label)
	VZEROUPPER()
	RET()
}

func tileAVX2() {
	// Shifting bit i of the row mask into the sign of lane i gives a vector mask.
	shifts := GLOBL("maskShifts", RODATA|NOPTR)
	for i := range 4 * tileVectors {
		DATA(8*i, U64(63-i))
	}
	sums := tileProduct("tileAVX2", 4, 32, YMM)
	rowMask := param("rowMask")
	CMPQ(rowMask, U32(1<<(4*tileVectors)-1))
	JNE(LabelRef("edge"))
	tileStore("whole_done", sums, 32, func(_ int, sum reg.VecVirtual, c Mem) {
		value := YMM()
		VMOVUPD(c, value)
		VSUBPD(sum, value, value)
		VMOVUPD(value, c)
	})

	Label("edge") // masked stores are slow on some processors, so only here
	bits := YMM()
	VMOVQ(rowMask, bits.AsX())
	VPBROADCASTQ(bits.AsX(), bits)
	tileStore("edge_done", sums, 32, func(v int, sum reg.VecVirtual, c Mem) {
		mask, value := YMM(), YMM()
		VPSLLVQ(shifts.Offset(32*v), bits, mask)
		VMASKMOVPD(c, mask, value)
		VSUBPD(sum, value, value)
		VMASKMOVPD(value, mask, c)
	})
}

func tileAVX512() {
	sums := tileProduct("tileAVX512", 8, 64, ZMM)
	rowMask, masks := param("rowMask").(reg.GPVirtual), make([]reg.OpmaskVirtual, tileVectors)
	for v := range masks {
		masks[v] = K()
		KMOVW(rowMask.As32(), masks[v])
		SHRQ(U8(8), rowMask)
	}
	tileStore("done", sums, 64, func(v int, sum reg.VecVirtual, c Mem) {
		value := ZMM()
		VMOVUPD_Z(c, masks[v], value)
		VSUBPD(sum, value, value)
		VMOVUPD(value, masks[v], c)
	})
}

func subMulAVX2() {
	TEXT("subMulAVX2", NOSPLIT, "func(y *float64, rows int, a *float64, lda int, x *float64, cols int)")
	Pragma("noescape")
	Doc("subMulAVX2 subtracts A·x from y.")
	y, rows, a, lda := param("y"), param("rows"), param("a"), strideInBytes("lda")
	for _, height := range []int{32, 16, 8, 4, 2, 1} {
		name := fmt.Sprintf("rows%d", height)
		countDown(name, rows, height, func() {
			subMulStrip(name, height, y, a, lda)
			ADDQ(U32(8*height), y)
			ADDQ(U32(8*height), a)
		})
	}
	VZEROUPPER()
	RET()
}

// subMulStrip keeps some entries of y in registers while it runs through the columns.
func subMulStrip(name string, height int, y, a, lda reg.Register) {
	vector, move, broadcast, subtractProduct := YMM, VMOVUPD, VBROADCASTSD, VFNMADD231PD
	if height < 4 {
		vector, broadcast = XMM, VMOVDDUP
	}
	if height == 1 {
		move, subtractProduct = VMOVSD, VFNMADD231SD
	}
	sums := make([]reg.VecVirtual, (height+3)/4)
	for v := range sums {
		sums[v] = vector()
		move(at(y, 32*v), sums[v])
	}
	column, x, cols := GP64(), param("x"), param("cols")
	MOVQ(a, column)
	countDown(name+"_cols", cols, 1, func() {
		factor := vector()
		broadcast(at(x, 0), factor)
		for v, sum := range sums {
			subtractProduct(at(column, 32*v), factor, sum)
		}
		ADDQ(lda, column)
		ADDQ(U8(8), x)
	})
	for v, sum := range sums {
		move(sum, at(y, 32*v))
	}
}

// reduce emits the vector part of a reduction over n entries, and returns its
// result in the low lane. Fewer than four entries remain.
func reduce(n reg.Register, pointers []reg.Register, step func(offset int, sum reg.VecVirtual), combine func(...Op)) reg.Register {
	sums := zeroed(4, YMM)
	for _, vectors := range []int{4, 1} {
		countDown(fmt.Sprintf("by%d", 4*vectors), n, 4*vectors, func() {
			for v := range vectors {
				step(32*v, sums[v])
			}
			for _, pointer := range pointers {
				ADDQ(U32(32*vectors), pointer)
			}
		})
	}
	combine(sums[1], sums[0], sums[0])
	combine(sums[3], sums[2], sums[2])
	combine(sums[2], sums[0], sums[0])
	low, high := sums[0].AsX(), XMM()
	VEXTRACTF128(U8(1), sums[0], high)
	combine(high, low, low)
	VUNPCKHPD(low, low, high)
	combine(high, low, low)
	return low
}

func dotAVX2() {
	TEXT("dotAVX2", NOSPLIT, "func(x, y *float64, n int) float64")
	Pragma("noescape")
	Doc("dotAVX2 returns xᵀy.")
	x, y, n := param("x"), param("y"), param("n")
	total := reduce(n, []reg.Register{x, y}, func(offset int, sum reg.VecVirtual) {
		value := YMM()
		VMOVUPD(at(x, offset), value)
		VFMADD231PD(at(y, offset), value, sum)
	}, VADDPD)
	countDown("by1", n, 1, func() {
		value := XMM()
		VMOVSD(at(x, 0), value)
		VFMADD231SD(at(y, 0), value, total)
		ADDQ(U8(8), x)
		ADDQ(U8(8), y)
	})
	VZEROUPPER()
	Store(total, ReturnIndex(0))
	RET()
}

func maxAbsAVX2() {
	TEXT("maxAbsAVX2", NOSPLIT, "func(x *float64, n int) float64")
	Pragma("noescape")
	Doc("maxAbsAVX2 returns the largest |xᵢ|.")
	x, n, unsigned := param("x"), param("n"), YMM()
	VPCMPEQQ(unsigned, unsigned, unsigned)
	VPSRLQ(U8(1), unsigned, unsigned)
	largest := reduce(n, []reg.Register{x}, func(offset int, largest reg.VecVirtual) {
		value := YMM()
		VANDPD(at(x, offset), unsigned, value)
		VMAXPD(largest, value, largest)
	}, VMAXPD)
	countDown("by1", n, 1, func() {
		value := XMM()
		VMOVSD(at(x, 0), value)
		VANDPD(unsigned.AsX(), value, value)
		VMAXSD(largest, value, largest)
		ADDQ(U8(8), x)
	})
	VZEROUPPER()
	Store(largest, ReturnIndex(0))
	RET()
}
