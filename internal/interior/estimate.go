package interior

// An estimate is a point in the model's terms, as in [framework.Result].
type estimate struct {
	x, duals, boundDuals []float64
	productDuals         []float64 // for each paired row, the multiplier of its product, if that has a row
}

// export writes x and y in the model's terms into e, reusing its slices.
func (f *formulation) export(e *estimate, x, y []float64) {
	e.x = append(e.x[:0], f.expand(x)...)
	e.duals = append(e.duals[:0], make([]float64, len(f.rows))...)
	for row, i := range f.kept {
		e.duals[i] -= y[row] * f.RowScale[i] / f.ObjectiveScale
	}
}

func (f *formulation) exportBoundDuals(z []float64) []float64 {
	duals := make([]float64, len(f.x))
	for k, s := range f.sides {
		if int(s.at) < len(f.free) {
			duals[f.free[s.at]] += s.sign * z[k] / f.ObjectiveScale
		}
	}
	return duals
}

func (f *formulation) exportProductDuals(y []float64) (duals []float64) {
	if f.productRows != nil {
		duals = make([]float64, len(f.rows))
		for k, h := range f.halves {
			duals[f.kept[h.row]] = max(duals[f.kept[h.row]], y[f.productRows.row(k)])
		}
	}
	return duals
}
