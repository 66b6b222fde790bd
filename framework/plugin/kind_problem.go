package plugin

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/plugin/internal/wire"
)

// A caller is a remote, or what adds to its calls.
type caller interface {
	call(request *wire.Request) (*wire.Reply, error)
	Close() error
}

// A sourceProxy becomes the problem that it opens, or stands for one that is lent.
type sourceProxy struct {
	caller
	structure *framework.Structure
	lifts     bool
}

func (p *sourceProxy) Open(model string, data []string) (framework.Problem, error) {
	return p.open(&wire.Request{Call: &wire.Request_Open{Open: &wire.Open{Model: model, Data: data}}})
}

func (p *sourceProxy) Lift(x []float64) (framework.Problem, error) {
	if !p.lifts {
		return nil, nil
	}
	return (&sourceProxy{caller: p.caller}).open(&wire.Request{Call: &wire.Request_Lift{Lift: &wire.Point{X: vector(x)}}})
}

func (p *sourceProxy) open(request *wire.Request) (framework.Problem, error) {
	reply, err := p.call(request)
	if err != nil {
		return nil, err
	}
	if p.structure, err = decodeStructure(reply.GetStructure()); err != nil {
		return nil, err
	}
	p.lifts = reply.GetStructure().GetLifts()
	return p, nil
}

func (p *sourceProxy) Models() ([]string, error) {
	reply, err := p.call(&wire.Request{Call: &wire.Request_Models{Models: &wire.Empty{}}})
	return reply.GetModels(), err
}

// Structure asks for that of a lent problem only when it is wanted.
func (p *sourceProxy) Structure() *framework.Structure {
	if p.structure == nil {
		if _, err := p.open(&wire.Request{Call: &wire.Request_Structure{Structure: &wire.Empty{}}}); err != nil {
			return new(framework.Structure) // the next call fails too, and can say why
		}
	}
	return p.structure
}

func (p peer) lendProblem(problem framework.Problem) *wire.Lent {
	return &wire.Lent{Id: p.lend(&sourceHandler{problem: problem})}
}

func (p peer) borrowProblem(lent *wire.Lent) (framework.Problem, error) {
	r, err := p.borrow(lent.GetId())
	return &sourceProxy{caller: r}, err
}

func (p *sourceProxy) Values(x, rows []float64) (float64, error) {
	reply, err := p.call(&wire.Request{Call: &wire.Request_Values{Values: &wire.Point{X: vector(x)}}})
	if err != nil {
		return 0, err
	}
	return reply.GetValues().GetObjective(), receive(rows, reply.GetValues().GetRows(), "rows")
}

func (p *sourceProxy) Derivatives(x, gradient, jacobian []float64) error {
	reply, err := p.call(&wire.Request{Call: &wire.Request_Derivatives{Derivatives: &wire.Point{X: vector(x)}}})
	if err == nil {
		err = receive(gradient, reply.GetDerivatives().GetGradient(), "gradient")
	}
	if err == nil {
		err = receive(jacobian, reply.GetDerivatives().GetJacobian(), "jacobian")
	}
	return err
}

func (p *sourceProxy) Hessian(x []float64, sigma float64, y, hessian []float64) error {
	reply, err := p.call(&wire.Request{Call: &wire.Request_Hessian{Hessian: &wire.HessianAt{X: vector(x), Sigma: sigma, Y: vector(y)}}})
	if err != nil {
		return err
	}
	return receive(hessian, reply.GetHessian(), "hessian")
}

func (p *sourceProxy) Explain(x []float64, row int) string {
	reply, _ := p.call(&wire.Request{Call: &wire.Request_Explain{Explain: &wire.Explain{X: vector(x), Row: int32(row)}}}) // an explanation is optional
	return reply.GetExplanation()
}

type sourceHandler struct {
	source                            framework.Source
	outbox                            *mailbox
	problem, lifted                   framework.Problem
	rows, gradient, jacobian, hessian []float64
}

func (h *sourceHandler) handle(request *wire.Request, reply *wire.Reply) (err error) {
	if open := request.GetOpen(); open != nil && h.source != nil {
		if h.problem, err = h.source.Open(open.GetModel(), open.GetData()); err != nil {
			return err
		}
		s := h.problem.Structure()
		err = h.lift(make([]float64, s.Variables()))
		reply.Structure = encodeStructure(s)
		reply.Structure.Lifts = h.lifted != nil
		return err
	}
	if request.GetModels() != nil {
		if lister, ok := h.source.(framework.Lister); ok {
			reply.Models, err = lister.Models()
		}
		return err
	}
	if h.problem == nil {
		return errUnknownCall
	}
	if err := h.checkLengths(request); err != nil {
		return err
	}
	switch call := request.GetCall().(type) {
	case *wire.Request_Structure:
		reply.Structure = encodeStructure(h.problem.Structure())
	case *wire.Request_Lift:
		if err = h.lift(floats(call.Lift.GetX())); h.lifted != nil {
			reply.Structure = encodeStructure(h.lifted.Structure())
		}
	case *wire.Request_Values:
		p, s, x := h.formAt(call.Values.GetX())
		reply.Values = &wire.Values{}
		reply.Values.Objective, err = p.Values(x, h.outbox.sized(&h.rows, s.Rows()))
		reply.Values.Rows = vector(h.rows)
	case *wire.Request_Derivatives:
		p, s, x := h.formAt(call.Derivatives.GetX())
		err = p.Derivatives(x, h.outbox.sized(&h.gradient, s.Variables()), h.outbox.sized(&h.jacobian, s.Jacobian.Len()))
		reply.Derivatives = &wire.Derivatives{Gradient: vector(h.gradient), Jacobian: vector(h.jacobian)}
	case *wire.Request_Hessian:
		p, s, x := h.formAt(call.Hessian.GetX())
		err = p.Hessian(x, call.Hessian.GetSigma(), floats(call.Hessian.GetY()), h.outbox.sized(&h.hessian, s.Hessian.Len()))
		reply.Hessian = vector(h.hessian)
	case *wire.Request_Explain:
		p, _, x := h.formAt(call.Explain.GetX())
		if explainer, ok := p.(framework.Explainer); ok {
			reply.Explanation = validText(explainer.Explain(x, int(call.Explain.GetRow())))
		}
	default:
		return errUnknownCall
	}
	return err
}

// checkLengths keeps a borrower's mistake from the problem's own code.
func (h *sourceHandler) checkLengths(request *wire.Request) error {
	point := cmp.Or(request.GetValues().GetX(), request.GetDerivatives().GetX(), request.GetHessian().GetX(), request.GetExplain().GetX())
	if point == nil && request.GetValues() == nil && request.GetDerivatives() == nil && request.GetHessian() == nil && request.GetExplain() == nil {
		return nil
	}
	_, s, x := h.formAt(point)
	if y := floats(request.GetHessian().GetY()); request.GetHessian() != nil && len(y) != s.Rows() {
		return fmt.Errorf("y has %d entries, and the problem %d rows", len(y), s.Rows())
	} else if len(x) != s.Variables() {
		return fmt.Errorf("x has %d entries, and the problem %d variables", len(x), s.Variables())
	}
	return nil
}

func (h *sourceHandler) lift(x []float64) (err error) {
	if lifter, ok := h.problem.(framework.Lifter); ok {
		h.lifted, err = lifter.Lift(x)
	}
	return err
}

// formAt tells the problem from its smooth form by the length of the point.
func (h *sourceHandler) formAt(point *wire.Vector) (framework.Problem, *framework.Structure, []float64) {
	p, x := h.problem, floats(point)
	if h.lifted != nil && len(x) > p.Structure().Variables() {
		p = h.lifted
	}
	return p, p.Structure(), x
}

func encodeStructure(s *framework.Structure) *wire.Structure {
	out := &wire.Structure{
		Maximise: s.Maximise, FirstOrder: s.FirstOrder, Linear: s.Linear, Degree: int32(s.Degree), Lower: vector(s.Lower), Upper: vector(s.Upper), RowLower: vector(s.RowLower), RowUpper: vector(s.RowUpper),
		Jacobian: encodePattern(s.Jacobian), Hessian: encodePattern(s.Hessian),
		Start: vector(s.Start), StartDuals: vector(s.StartDuals), StartBoundDuals: vector(s.StartBoundDuals),
		VariableNames: validTexts(s.VariableNames), RowNames: validTexts(s.RowNames), Warnings: validTexts(s.Warnings), Scales: encodeFactors(s.Scales),
		Integers: converted[int32](s.Integers), Anywhere: s.Anywhere,
	}
	for _, pair := range s.Pairs {
		out.PairRows, out.PairVariables = append(out.PairRows, int32(pair.Row)), append(out.PairVariables, int32(pair.Variable))
	}
	return out
}

func decodeStructure(s *wire.Structure) (*framework.Structure, error) {
	out := &framework.Structure{
		Maximise: s.GetMaximise(), FirstOrder: s.GetFirstOrder(), Linear: s.GetLinear(), Degree: framework.Degree(s.GetDegree()), Lower: kept(s.GetLower()), Upper: kept(s.GetUpper()),
		RowLower: kept(s.GetRowLower()), RowUpper: kept(s.GetRowUpper()),
		Jacobian: decodePattern(s.GetJacobian()), Hessian: decodePattern(s.GetHessian()),
		Start: kept(s.GetStart()), StartDuals: kept(s.GetStartDuals()), StartBoundDuals: kept(s.GetStartBoundDuals()),
		VariableNames: s.GetVariableNames(), RowNames: s.GetRowNames(), Warnings: s.GetWarnings(), Scales: decodeFactors(s.GetScales()),
		Integers: converted[int](s.GetIntegers()), Anywhere: s.GetAnywhere(),
	}
	if len(s.GetPairRows()) != len(s.GetPairVariables()) {
		return nil, errors.New("the problem is malformed: pair_rows and pair_variables differ in length")
	}
	for k, row := range s.GetPairRows() {
		out.Pairs = append(out.Pairs, framework.Pair{Row: int(row), Variable: int(s.GetPairVariables()[k])})
	}
	return out, nil
}
