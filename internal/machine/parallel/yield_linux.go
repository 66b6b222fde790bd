package parallel

import "syscall"

// yieldCore lets another process have the core, if one is waiting.
func yieldCore() { _, _, _ = syscall.RawSyscall(syscall.SYS_SCHED_YIELD, 0, 0, 0) } // it cannot fail
