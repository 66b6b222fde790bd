//go:build unix

package plugin

import (
	"os/exec"
	"syscall"
)

// A family is a plugin and whatever it starts, in a process group of their own,
// where the terminal's Ctrl-C does not reach them.
//
// The group's leader is a shell that waits for the end of its input, which only
// this process holds open. However this process ends, the shell then removes
// the sockets and kills the group, even if the plugin is stuck or knows nothing of it.
type family struct {
	leader *exec.Cmd // keeps the pipe to its input open
}

const reaperScript = `read line; rm -rf -- "$1"; kill -s KILL 0`

// adopt prepares a command to start in the family. Without a shell, the plugin's
// own watch on its standard input has to do.
func (f *family) adopt(command *exec.Cmd, socketFolder string) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	leader := exec.Command("/bin/sh", "-c", reaperScript, "mpccfw-reaper", socketFolder)
	leader.SysProcAttr, leader.Env = &syscall.SysProcAttr{Setpgid: true}, []string{"PATH=/bin:/usr/bin"}
	if _, err := leader.StdinPipe(); err == nil && leader.Start() == nil {
		f.leader, command.SysProcAttr.Pgid = leader, leader.Process.Pid
	}
}

func (f *family) end() {
	if f.leader != nil {
		// The leader has not been waited for, so its number still names our group.
		_ = syscall.Kill(-f.leader.Process.Pid, syscall.SIGKILL)
		_ = f.leader.Wait() // reports the signal just sent
		f.leader = nil
	}
}
