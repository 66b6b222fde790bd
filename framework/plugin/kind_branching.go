package plugin

import (
	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/plugin/internal/wire"
)

type branchingProxy struct{ *remote }

func (p branchingProxy) Pick(s *framework.BranchingState) (int, error) {
	reply, err := p.call(&wire.Request{Call: &wire.Request_Pick{Pick: &wire.BranchingState{
		Depth: int32(s.Depth), Choices: s.Choices, Left: vector(s.Left), Right: vector(s.Right), LeftLoss: vector(s.LeftLoss), RightLoss: vector(s.RightLoss),
	}}})
	return int(reply.GetPlace()), err
}

type branchingHandler struct{ rule framework.BranchingRule }

func (h branchingHandler) handle(request *wire.Request, reply *wire.Reply) error {
	s := request.GetPick()
	if s == nil {
		return errUnknownCall
	}
	place, err := h.rule.Pick(&framework.BranchingState{
		Depth: int(s.GetDepth()), Choices: s.GetChoices(),
		Left: floats(s.GetLeft()), Right: floats(s.GetRight()), LeftLoss: floats(s.GetLeftLoss()), RightLoss: floats(s.GetRightLoss()),
	})
	reply.Place = int32(place)
	return err
}
