package delegate

import "github.com/mpccfw/mpccfw/framework"

// Log passes a component's lines on to a job, and adds those of the start and the end.
type Log struct {
	job             *framework.Job
	measure         func(number int) framework.Iteration // the point that the component was given, and overwrites
	sense, constant float64                              // of the objective
	last            int
}

// NewLog returns one for a problem without an objective.
func NewLog(job *framework.Job, measure func(number int) framework.Iteration) *Log {
	return &Log{job: job, measure: measure, last: -1}
}

// Report takes a line of the solve under way, unless its iteration has had one.
func (l *Log) Report(line framework.Iteration) {
	if line.Number += l.job.Counters.Iterations; line.Number > l.last {
		l.last, line.Objective = line.Number, l.sense*(line.Objective+l.constant)+0
		l.job.Report(line)
	}
}

// Around logs a solve, whose iterations are yet to be counted.
func (l *Log) Around(solve func() (framework.Outcome, error)) (framework.Outcome, error) {
	l.Report(l.measure(0))
	o, err := solve()
	if err == nil {
		l.Report(l.measure(o.Iterations))
	}
	return o, err
}
