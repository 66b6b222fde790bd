// Package reform holds what turns a problem into another, and finds the way back: presolve, lifting, scaling by
// gradients, and the coefficients of a QP.
package reform
