//go:build !unix

package plugin

import "os/exec"

// Without process groups, a plugin's own watch on its standard input ends it with the host.
type family struct{}

func (family) adopt(*exec.Cmd, string) {}
func (family) end()                    {}
