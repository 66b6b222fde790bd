package kernel

// Pivots is a symmetric matrix D of 1×1 and 2×2 blocks.
type Pivots struct {
	Diagonal []float64
	Below    []float64 // the entry under each diagonal one: zero unless a 2×2 block starts there
}

// Slice returns the pivots from one index up to another, which must not cut a block.
func (d Pivots) Slice(from, to int) Pivots { return Pivots{d.Diagonal[from:to], d.Below[from:to]} }

// MulRow writes D times the row of a matrix that starts at l[0].
func (d Pivots) MulRow(out, l []float64, ldl int) {
	out, below := out[:len(d.Diagonal)], d.Below[:len(d.Diagonal)]
	for p := 0; p < len(out); p++ {
		u := l[p*ldl]
		out[p] = d.Diagonal[p] * u
		if b := below[p]; b != 0 {
			v := l[(p+1)*ldl]
			out[p] += b * v
			p++
			out[p] = b*u + d.Diagonal[p]*v
		}
	}
}

// The blocks of an update: a packed panel of L stays in the second-level cache,
// and a strip of L·D in the first.
const (
	blockDepth = 256
	blockRows  = 192
	smallRows  = 16 // an update of so few rows is not worth packing
)

var tileSizes = [...]struct{ rows, cols int }{portable: {4, 2}, avx2: {12, 4}, avx512: {24, 8}}

// Updater holds the packing buffers of Update. The zero value is ready.
type Updater struct {
	left, right []float64
}

// Update subtracts L·D·Lᵀ from the first cols columns of the lower triangle of
// C, which has the given number of rows. Both have the leading dimension ld.
// Entries above the diagonal may change too.
func (u *Updater) Update(c, l []float64, ld, rows, cols int, d Pivots) {
	for len(d.Diagonal) > 0 && cols > 0 {
		depth := min(blockDepth, len(d.Diagonal))
		if d.Below[depth-1] != 0 {
			depth++
		}
		if block := d.Slice(0, depth); rows <= smallRows {
			u.byColumns(c, l, ld, rows, cols, block)
		} else {
			u.byTiles(c, l, ld, rows, cols, block)
		}
		if d = d.Slice(depth, len(d.Diagonal)); len(d.Diagonal) > 0 {
			l = l[depth*ld:]
		}
	}
}

func (u *Updater) byColumns(c, l []float64, ld, rows, cols int, d Pivots) {
	x := resize(&u.right, len(d.Diagonal))
	for j := range cols {
		d.MulRow(x, l[j:], ld)
		SubMul(c[j*ld+j:j*ld+rows], l[j:], ld, x)
	}
}

func (u *Updater) byTiles(c, l []float64, ld, rows, cols int, d Pivots) {
	tile, depth := tileSizes[active], len(d.Diagonal)
	_ = c[(cols-1)*ld+rows-1]
	right := resize(&u.right, (cols+tile.cols)*depth)
	for j := 0; j < cols; j += tile.cols {
		packScaled(right[j*depth:], l[j:], ld, min(tile.cols, cols-j), tile.cols, d)
	}
	left := resize(&u.left, (min(rows, blockRows)+tile.rows)*depth)
	for top := 0; top < rows; top += blockRows {
		bottom := min(top+blockRows, rows)
		for i := top; i < bottom; i += tile.rows {
			pack(left[(i-top)*depth:], l[i:], ld, min(tile.rows, bottom-i), tile.rows, depth)
		}
		for j := 0; j < min(cols, bottom); j += tile.cols {
			for i := max(top, j-j%tile.rows); i < bottom; i += tile.rows {
				subtractTile(depth, left[(i-top)*depth:], right[j*depth:], c[j*ld+i:], ld, min(tile.rows, bottom-i), min(tile.cols, cols-j))
			}
		}
	}
}

// pack copies a strip of rows so that a tile reads it in order, padded with
// zeros to the given width.
func pack(out, l []float64, ld, rows, width, depth int) {
	if rows < width {
		clear(out[:width*depth])
	}
	for p := range depth {
		copy(out[p*width:], l[p*ld:][:rows])
	}
}

// packScaled is pack for L·D.
func packScaled(out, l []float64, ld, rows, width int, d Pivots) {
	if rows < width {
		clear(out[:width*len(d.Diagonal)])
	}
	for p := 0; p < len(d.Diagonal); p++ {
		a, b, first, column := d.Diagonal[p], d.Below[p], out[p*width:][:rows], l[p*ld:][:rows]
		if b == 0 {
			for i, v := range column {
				first[i] = a * v
			}
			continue
		}
		p++
		c, second, next := d.Diagonal[p], out[p*width:][:rows], l[p*ld:][:rows]
		for i, v := range column {
			first[i], second[i] = a*v+b*next[i], b*v+c*next[i]
		}
	}
}

func subtractTile(depth int, a, b, c []float64, ldc, rows, cols int) {
	switch active {
	case avx512:
		tileAVX512(depth, &a[0], &b[0], &c[0], ldc, 1<<rows-1, cols)
	case avx2:
		tileAVX2(depth, &a[0], &b[0], &c[0], ldc, 1<<rows-1, cols)
	default:
		tilePortable(depth, a, b, c, ldc, rows, cols)
	}
}

func tilePortable(depth int, a, b, c []float64, ldc, rows, cols int) {
	var s00, s10, s20, s30, s01, s11, s21, s31 float64
	for p := range depth {
		x, y := (*[4]float64)(a[4*p:]), (*[2]float64)(b[2*p:])
		s00, s10, s20, s30 = s00+x[0]*y[0], s10+x[1]*y[0], s20+x[2]*y[0], s30+x[3]*y[0]
		s01, s11, s21, s31 = s01+x[0]*y[1], s11+x[1]*y[1], s21+x[2]*y[1], s31+x[3]*y[1]
	}
	sums := [2][4]float64{{s00, s10, s20, s30}, {s01, s11, s21, s31}}
	for j := range cols {
		for i := range rows {
			c[j*ldc+i] -= sums[j][i]
		}
	}
}

func resize(buffer *[]float64, n int) []float64 {
	if cap(*buffer) < n {
		*buffer = make([]float64, n+n/2)
	}
	return (*buffer)[:n]
}
