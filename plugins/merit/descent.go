package merit

import (
	"math"

	"github.com/mpccfw/mpccfw/framework"
)

// descent is the search on a merit function of the form rest + σ·violation.
type descent struct {
	Remedy   string  `option:"remedy" oneof:"restart sigma" help:"for a slope that is not negative: solve again with G = D, or raise σ"`
	Armijo   float64 `option:"armijo" range:"[0,0.5)" help:"the fraction of the slope that a step must achieve"`
	Shortest float64 `option:"shortest" range:"(0,1)" help:"the step length below which a search has failed"`

	from, size float64 // the function at the iterate, and the size of its terms
	model      quadratic
}

func newDescent() descent { return descent{Remedy: "restart", Shortest: 1e-8} }

// A quadratic is the change of a function along a step.
type quadratic struct {
	slope, curvature float64
}

func (q quadratic) at(alpha float64) float64 { return alpha * (q.slope + alpha*q.curvature/2) }

func weigh(sigma float64) func(rest, violation float64) (value, size float64) {
	return func(rest, violation float64) (_, _ float64) {
		return rest + sigma*violation, math.Abs(rest) + sigma*violation
	}
}

// begin raises sigma where that is the remedy: to twice the bound of Theorem 8
// of Lukšan and Vlček, or for a trust-region step that of Theorem 10.
func (d *descent) begin(search framework.Search, sigma *float64, rest, violation quadratic) framework.Outlook {
	outweigh := func(rest, violation float64) {
		if violation < 0 && rest+*sigma*violation >= 0 {
			*sigma = min(2*rest/-violation, math.MaxFloat64)
		}
	}
	mayRestart := d.Remedy == "restart" && !search.Restarted && !search.Bounded
	if !mayRestart {
		outweigh(rest.slope, violation.slope)
	}
	if search.Bounded {
		outweigh(rest.at(1), violation.at(1))
	}
	d.model = quadratic{rest.slope + *sigma*violation.slope, rest.curvature + *sigma*violation.curvature}
	// No σ helps at a feasible point, so a restart is the last resort of both remedies.
	restart := d.model.slope > rounding(search.At.Objective) && !search.Restarted && !search.Bounded
	return framework.Outlook{Slope: d.model.slope, Shortest: d.Shortest, Restart: restart}
}

func (d *descent) judge(trial framework.Trial, value float64) framework.Verdict {
	if trial.Restored { // the method has already asked for less violation
		return framework.Verdict{Accepted: true}
	}
	noise := rounding(max(d.size, 1))
	change := value - d.from - noise
	verdict := framework.Verdict{Accepted: change < d.Armijo*trial.Length*min(d.model.slope, 0)}
	if predicted := d.model.at(trial.Length) - noise; predicted < 0 {
		verdict.Agreement = change / predicted
	}
	return verdict
}
