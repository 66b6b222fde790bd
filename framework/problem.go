package framework

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/mpccfw/mpccfw/framework/sparse"
)

// Problem is a model that can be evaluated.
//
// Where a function is undefined, give NaN or an infinity, and the solver backs
// off. An error ends the solve.
type Problem interface {
	// Structure returns what does not depend on x. The caller does not modify it.
	Structure() *Structure
	// Values returns f(x) and writes c(x) into rows.
	Values(x, rows []float64) (objective float64, err error)
	// Derivatives writes ∇f(x), and the entries of the Jacobian's pattern.
	Derivatives(x, gradient, jacobian []float64) error
	// Hessian writes the entries of σ∇²f(x) + Σ yᵢ∇²cᵢ(x) in the Hessian's pattern.
	Hessian(x []float64, sigma float64, y, hessian []float64) error
}

// Explainer is a [Problem] that can say why a function is undefined.
type Explainer interface {
	// Explain returns the operation at fault in a row at x, such as "log(-1)",
	// or "". Row -1 is the objective.
	Explain(x []float64, row int) string
}

// Source is the component of kind "problem": it opens a model by name.
type Source interface {
	// Open reads a model, with any data files. It is called once.
	Open(model string, data []string) (Problem, error)
}

// Lister is a [Source] that generates its models, whose names begin with its own and a colon.
type Lister interface {
	// Models returns the names that Open takes.
	Models() ([]string, error)
}

// Structure is the fixed part of a problem. A missing bound is an infinity.
type Structure struct {
	Maximise           bool
	Lower, Upper       []float64 // one for each variable
	RowLower, RowUpper []float64 // one for each row; those of a paired row are ignored
	Pairs              []Pair

	Jacobian sparse.Pattern // rows by variables
	Hessian  sparse.Pattern // the lower triangle; the zero value for a linear problem
	// FirstOrder says that [Problem.Hessian] must not be called. The pattern may then be left out as unknown.
	FirstOrder bool
	// Anywhere says that the functions may be evaluated outside the bounds of the variables, to learn which of those cause an infeasibility.
	Anywhere bool

	// Degree is that of the objective, if it is known.
	Degree Degree

	// The rest may be nil.
	Linear                  []bool // for each row, whether it is known to be linear
	Integers                []int  // the variables that must be whole; a method may relax that, and the result then says so
	Start                   []float64
	StartDuals              []float64 // as in [Result.Duals]
	StartBoundDuals         []float64 // as in [Result.BoundDuals]
	Scales                  Factors   // the modeller's own, for scaling=user
	VariableNames, RowNames []string
	Warnings                []string // what the user should know of how the model was read
}

// Degree is what is known of a function everywhere: from its expression, or on its author's word.
// Samples cannot show it.
type Degree int

// The degrees.
const (
	Unknown Degree = iota // is taken as Nonlinear
	Constant
	Linear
	Quadratic
	Nonlinear
)

// AtMost reports whether the degree is known, and no higher than another.
func (d Degree) AtMost(highest Degree) bool { return Unknown < d && d <= highest }

// Pair makes a row complementary to a variable: the row is at least 0 where the
// variable is at its lower bound, at most 0 at its upper bound, and 0 in between.
type Pair struct {
	Row, Variable int
}

// Variables returns the number of variables.
func (s *Structure) Variables() int { return len(s.Lower) }

// Rows returns the number of rows.
func (s *Structure) Rows() int { return len(s.RowLower) }

// IsWarm reports whether the start comes with duals, as from an earlier solve.
func (s *Structure) IsWarm() bool {
	return len(s.StartBoundDuals) > 0 || slices.ContainsFunc(s.StartDuals, func(dual float64) bool { return dual != 0 })
}

// VariableName returns the model's name for variable j, or x[j].
func (s *Structure) VariableName(j int) string { return nameOf(s.VariableNames, "x", j) }

// RowName returns the model's name for row i, or c[i].
func (s *Structure) RowName(i int) string { return nameOf(s.RowNames, "c", i) }

func nameOf(names []string, stem string, k int) string {
	if k < len(names) && names[k] != "" {
		return names[k]
	}
	return stem + "[" + strconv.Itoa(k) + "]"
}

// Check reports the first inconsistency. Crossed bounds are none: they make a
// well-formed problem that is infeasible.
func (s *Structure) Check() error {
	if s == nil {
		return errors.New("the structure is nil")
	}
	n, m := s.Variables(), s.Rows()
	for _, v := range []struct {
		name     string
		values   []float64
		length   int
		optional bool
	}{
		{"Lower", s.Lower, n, false}, {"Upper", s.Upper, n, false},
		{"RowLower", s.RowLower, m, false}, {"RowUpper", s.RowUpper, m, false},
		{"Start", s.Start, n, true}, {"StartDuals", s.StartDuals, m, true}, {"StartBoundDuals", s.StartBoundDuals, n, true},
	} {
		if len(v.values) != v.length && (!v.optional || len(v.values) > 0) {
			return fmt.Errorf("%s has %d entries, want %d", v.name, len(v.values), v.length)
		}
		for k, value := range v.values {
			if math.IsNaN(value) || v.optional && math.IsInf(value, 0) {
				return fmt.Errorf("%s[%d] is %g", v.name, k, value)
			}
		}
	}
	if len(s.Linear) != 0 && len(s.Linear) != m {
		return fmt.Errorf("there are %d rows, and Linear has %d entries", m, len(s.Linear))
	}
	if k := slices.IndexFunc(s.Integers, func(j int) bool { return j < 0 || j >= n }); k >= 0 {
		return fmt.Errorf("there are %d variables, and Integers names number %d", n, s.Integers[k])
	}
	if s.Degree < Unknown || s.Degree > Nonlinear {
		return fmt.Errorf("the degree %d is none of those defined", s.Degree)
	}
	if err := s.Jacobian.Check(m, n); err != nil {
		return fmt.Errorf("the Jacobian's pattern %w", err)
	}
	if s.Hessian.Rows() > 0 || s.Hessian.Len() > 0 {
		if err := s.Hessian.CheckLower(n); err != nil {
			return fmt.Errorf("the Hessian's pattern %w", err)
		}
	}
	return s.checkPairs()
}

func (s *Structure) checkPairs() error {
	paired := make([]bool, s.Rows())
	for k, p := range s.Pairs {
		if p.Row < 0 || p.Row >= s.Rows() || p.Variable < 0 || p.Variable >= s.Variables() {
			return fmt.Errorf("pair %d names row %d and variable %d, of %d and %d", k, p.Row, p.Variable, s.Rows(), s.Variables())
		}
		if paired[p.Row] {
			return fmt.Errorf("row %s is in two pairs", s.RowName(p.Row))
		}
		paired[p.Row] = true
	}
	return nil
}

// sense returns the factor that turns the objective into one to minimise.
func (s *Structure) sense() float64 {
	if s.Maximise {
		return -1
	}
	return 1
}
