package problems

import "github.com/mpccfw/mpccfw/framework/model"

// The formulas are those of CUTEst's LUKVLE1 to LUKVLE18, and the senses of the
// inequalities those of LUKVLI1 to LUKVLI18, with two exceptions. The rows of
// problems 11 to 18 act on the same blocks as their objective. And the rows of
// problem 4, which LUKVLI4 leaves as equations, are at most zero.
var luksanProblems = []struct {
	stride, offset int // the sizes allowed are stride·k + offset
	start          []float64
	senses         string // of the rows as inequalities, repeated as needed
	functions      func(x chain, n int) (objective, rows []expr)
}{
	{1, 0, []float64{-1.2, 1}, "<", rosenbrock},
	{2, 0, []float64{-2, 1}, "<", wood},
	{2, 0, []float64{3, -1, 0, 1}, "><", powell},
	{2, 0, []float64{1, 2, 2, 2}, "<", craggLevy},
	{1, 0, []float64{-1}, ">", broydenTridiagonal},
	{2, 1, []float64{3}, ">", broydenBanded},
	{1, 0, []float64{1}, "<", trigonometric},
	{5, 0, []float64{-1, 2}, "<", augmentedLagrangian},
	{2, 0, []float64{-1}, "<", modifiedBrown},
	{2, 0, []float64{-1, 1}, "<", generalisedBrown},
	{3, 2, []float64{2, 1.5, 0.5}, "<", chained(3, hs46Objective, hs46Rows)},
	{4, 1, []float64{2, 1.5, -1, 0.5}, "<", chained(4, hs47Objective, hs47Rows)},
	{3, 2, []float64{3, 5, -3}, "<", chained(3, hs48Objective, hs48Rows)},
	{3, 2, []float64{10, 7, -3}, ">", chained(3, hs46Objective, hs49Rows)},
	{4, 1, []float64{35, 11, 5, -5}, "<<>", chained(4, hs47Objective, hs50Rows)},
	{4, 1, []float64{2.5, 0.5, 2, -1}, ">", chained(4, hs51Objective, hs51Rows(4))},
	{4, 1, []float64{2}, ">", chained(4, hs52Objective, hs51Rows(0))},
	{4, 1, []float64{2}, ">", chained(4, hs51Objective, hs51Rows(0))},
}

type expr = model.Expr

// A chain is the variables, numbered from 1.
type chain []expr

func square(e expr) expr { return e.Pow(2) }

// span returns the expression for each k from first to last.
func span(first, last int, at func(k int) expr) (list []expr) {
	for k := first; k <= last; k++ {
		list = append(list, at(k))
	}
	return list
}

// The parts of the tridiagonal and banded systems that several problems share.

func (x chain) behind(k int) expr {
	return x[k].Times(square(x[k]).Minus(x[k-1])).Scale(8).Plus(x[k].Shift(-1).Scale(2))
}
func (x chain) ahead(k int) expr       { return x[k].Minus(square(x[k+1])).Scale(4) }
func (x chain) tridiagonal(k int) expr { return x.behind(k).Plus(x.ahead(k)) }
func (x chain) left(k int) expr        { return square(x[k]).Minus(x[k-1]) }
func (x chain) right(k int) expr       { return x[k].Minus(square(x[k+1])) }

func (x chain) banded(k, n int) expr {
	neighbours := span(max(1, k-5), min(n, k+1), func(j int) expr { return x[j].Plus(square(x[j])) })
	return model.Sum(append(neighbours, x[k].Scale(2), x[k].Pow(3).Scale(5))...).Shift(1)
}

func (x chain) trigonometric(k int) expr {
	return model.Sum(x[k].Pow(3).Scale(3), x[k+1].Scale(2), model.Sin(x[k].Minus(x[k+1])).Times(model.Sin(x[k].Plus(x[k+1])))).Shift(-5)
}

func exponential(a, b expr) expr { return a.Times(model.Exp(a.Minus(b))).Shift(3) }

func rosenbrock(x chain, n int) (objective, rows []expr) {
	return span(1, n-1, x.rosenbrock),
		span(2, n-1, func(k int) expr { return x.trigonometric(k).Plus(x[k].Scale(4)).Minus(exponential(x[k-1], x[k])) })
}

func (x chain) valley(i int) expr { return square(x[i]).Minus(x[i+1]) }

func (x chain) rosenbrock(i int) expr {
	return square(x.valley(i)).Scale(100).Plus(square(x[i].Shift(-1)))
}

func (x chain) powell() expr {
	a, b, c, d := x[1], x[2], x[3], x[4]
	return model.Sum(square(a.Plus(b.Scale(10))), square(c.Minus(d)).Scale(5), b.Minus(c.Scale(2)).Pow(4), a.Minus(d).Pow(4).Scale(10))
}

// In CUTEst the third objective term of block k and row k have one name, and so are one function.
func wood(x chain, n int) (objective, rows []expr) {
	objective = span(1, n/2-1, func(k int) expr {
		i := 2 * k
		sum := model.Sum(square(x.valley(i-1)).Scale(100), square(x[i-1].Shift(-1)), square(x[i+1].Shift(1)),
			square(x[i].Plus(x[i+2]).Shift(-2)).Scale(10), square(x[i].Minus(x[i-1])).Scale(0.1))
		if k < 6 {
			sum = sum.Plus(square(x.valley(i + 1)).Scale(90))
		}
		return sum
	})
	return objective, span(6, n-2, func(k int) expr {
		if k < n/2 {
			return square(x.banded(k, n).Plus(x.valley(2*k + 1))).Scale(90)
		}
		return x.banded(k, n)
	})
}

func powell(x chain, n int) (objective, rows []expr) {
	objective = span(1, n/2-1, func(k int) expr { return x[2*k-2:].powell() })
	return objective, []expr{x.trigonometric(1), x[n-1].Scale(4).Minus(exponential(x[n-1], x[n]))}
}

// As in wood, the first half of the rows has merged into the objective.
func craggLevy(x chain, n int) (objective, rows []expr) {
	objective = span(1, n/2-1, func(k int) expr {
		a, b, c, d := x[2*k-1], x[2*k], x[2*k+1], x[2*k+2]
		merged := model.Sum(model.Tan(c.Minus(d)), c.Minus(d), x.tridiagonal(k+1))
		return model.Sum(model.Exp(a).Minus(b).Pow(4), b.Minus(c).Pow(6).Scale(100), merged.Pow(4), a.Pow(8), square(d.Shift(-1)))
	})
	return objective, span(n/2+1, n-1, x.tridiagonal)
}

func (x chain) broyden(i int, weightAhead float64) expr {
	return model.Sum(x[i].Scale(3), square(x[i]).Scale(-2), x[i-1].Scale(-1), x[i+1].Scale(-weightAhead)).Shift(1)
}

func broydenTridiagonal(x chain, n int) (objective, rows []expr) {
	return span(1, n, func(i int) expr { return model.Abs(x.broyden(i, 1)).Pow(7.0 / 3) }),
		span(3, n-2, func(k int) expr { return model.Sum(x.tridiagonal(k), x.left(k-1), x.right(k+1)) })
}

func broydenBanded(x chain, n int) (objective, rows []expr) {
	return span(1, n, func(i int) expr { return model.Abs(x.banded(i, n)).Pow(7.0 / 3) }),
		span(1, n/2, func(k int) expr { return x[2*k].Scale(4).Minus(exponential(x[2*k-1].Minus(x[2*k+1]), x[2*k])) })
}

func trigonometric(x chain, n int) (objective, rows []expr) {
	objective = span(1, n, func(i int) expr {
		return model.Sin(x[i-1]).Minus(model.Sin(x[i+1])).Minus(model.Cos(x[i])).Shift(1).Scale(float64(i))
	})
	return objective, []expr{
		x.ahead(1).Plus(x.right(2)), x.tridiagonal(2).Plus(x.right(3)),
		x.tridiagonal(n - 1).Plus(x.left(n - 2)), model.Sum(x.behind(n), x.left(n-1)).Shift(2),
	}
}

func augmentedLagrangian(x chain, n int) (objective, rows []expr) {
	objective = span(0, n/5-1, func(k int) expr {
		a, b, c, d, e := x[5*k+1], x[5*k+2], x[5*k+3], x[5*k+4], x[5*k+5]
		return model.Exp(a.Times(b).Times(c).Times(d).Times(e)).Plus(model.Sum(
			square(model.Sum(square(a), square(b), square(c), square(d), square(e)).Shift(-10+0.002008)),
			square(b.Times(c).Minus(d.Times(e).Scale(5)).Shift(0.0019)),
			square(a.Pow(3).Plus(b.Pow(3)).Shift(1+0.000261))).Scale(10))
	})
	h := 1 / float64(n+1)
	return objective, span(2, n-1, func(k int) expr {
		return square(x[k].Shift(h*float64(k) + 1)).Scale(h * h / 2).Plus(x[k].Scale(2)).Minus(x[k-1]).Minus(x[k+1])
	})
}

func modifiedBrown(x chain, n int) (objective, rows []expr) {
	objective = span(1, n/2, func(k int) expr {
		a, b := x[2*k-1], x[2*k]
		return model.Sum(square(a).Scale(0.001), b.Minus(a), model.Exp(a.Minus(b).Scale(20)))
	})
	return objective, []expr{
		model.Sum(x.ahead(1), x.right(2), x.right(3)),
		model.Sum(x.tridiagonal(2), square(x[1]), x.right(3), x.right(4)),
		model.Sum(x.tridiagonal(3), x.left(2), x.right(4), square(x[1]), x.right(5)),
		model.Sum(x.tridiagonal(n-2), x.left(n-3), x.right(n-1), x.left(n-4), x[n]),
		model.Sum(x.tridiagonal(n-1), x.left(n-2), x[n], x.left(n-3)),
		model.Sum(x.behind(n), x.left(n-1), x.left(n-2)).Shift(2),
	}
}

func generalisedBrown(x chain, n int) (objective, rows []expr) {
	objective = span(1, n/2, func(k int) expr {
		a, b := x[2*k-1], x[2*k]
		return model.Power(square(a), square(b).Shift(1)).Plus(model.Power(square(b), square(a).Shift(1)))
	})
	return objective, span(2, n-1, func(k int) expr { return x.broyden(k, 2) })
}

// chained repeats a problem of Hock and Schittkowski on overlapping blocks of five
// variables. In CUTEst one term of problems 12 and 14 has a stale index, and
// so lies in a block near the last; the rows get that block too.
func chained(stride int, objective func(chain) expr, rows func(x, stale chain) []expr) func(chain, int) (_, _ []expr) {
	return func(x chain, n int) (terms, all []expr) {
		last := (n - 5) / stride
		for block := range last + 1 {
			own := x[stride*block:]
			terms, all = append(terms, objective(own)), append(all, rows(own, x[(stride-1)*last+block:])...)
		}
		return terms, all
	}
}

func hs46Objective(x chain) expr {
	return model.Sum(square(x[1].Minus(x[2])), square(x[3].Shift(-1)), x[4].Shift(-1).Pow(4), x[5].Shift(-1).Pow(6))
}

func hs47Objective(x chain) expr {
	return model.Sum(square(x[1].Minus(x[2])), square(x[2].Minus(x[3])), x[3].Minus(x[4]).Pow(4), x[4].Minus(x[5]).Pow(4))
}

func hs48Objective(x chain) expr {
	return model.Sum(square(x[1].Shift(-1)), square(x[2].Minus(x[3])), x[4].Minus(x[5]).Pow(4))
}

func hs51Objective(x chain) expr {
	return model.Sum(x[1].Minus(x[2]).Pow(4), square(x[2].Plus(x[3]).Shift(-2)), square(x[4].Shift(-1)), square(x[5].Shift(-1)))
}

func hs52Objective(x chain) expr {
	return model.Sum(square(x[1].Scale(4).Minus(x[2])), x[2].Plus(x[3]).Shift(-2).Pow(4), square(x[4].Shift(-1)), square(x[5].Shift(-1)))
}

func hs46Rows(x, _ chain) []expr {
	return []expr{square(x[1]).Times(x[4]).Plus(model.Sin(x[4].Minus(x[5]))).Shift(-1), square(x[3]).Times(x[4]).Plus(x[2]).Shift(-2)}
}

func hs47Rows(x, stale chain) []expr {
	return []expr{model.Sum(x[1], square(x[2]), square(x[3])).Shift(-3), model.Sum(x[2], square(x[3]), x[4]).Shift(-1), x[1].Times(stale[5]).Shift(-1)}
}

func hs48Rows(x, _ chain) []expr {
	return []expr{model.Sum(x[1], square(x[2]), x[3], x[4], x[5].Scale(4)).Shift(-5), square(x[3]).Minus(x[4].Plus(x[5]).Scale(2)).Shift(-3)}
}

func hs49Rows(x, stale chain) []expr {
	return []expr{model.Sum(square(x[1]), x[2], x[3], x[4].Scale(4)).Shift(-7), square(stale[3]).Minus(x[5].Scale(5)).Shift(-6)}
}

func hs50Rows(x, _ chain) []expr {
	return span(1, 3, func(k int) expr { return model.Sum(square(x[k]), x[k+1].Scale(2), x[k+2].Scale(3)).Shift(-6) })
}

func hs51Rows(first float64) func(_, _ chain) []expr {
	return func(x, _ chain) []expr {
		return []expr{square(x[1]).Plus(x[2].Scale(3)).Shift(-first), model.Sum(square(x[3]), x[4], x[5].Scale(-2)), square(x[2]).Minus(x[5])}
	}
}
