"""{{.Executable}} is a plugin for mpccfw."""

import numpy as np

from mpccfw_plugin import BranchingRule, BranchingState, serve


class Rule(BranchingRule):
    """picks the choice whose nearer side is the farthest"""

    name = "{{.Name}}"

    def pick(self, state: BranchingState) -> int:
        """Is called once for each node that is split."""
        return int(np.argmax(np.minimum(state.left, state.right)))


if __name__ == "__main__":
    serve(Rule)
