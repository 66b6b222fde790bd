package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/mpccfw/mpccfw/internal/read/ipopt"
	"github.com/mpccfw/mpccfw/internal/read/nl"
)

const amplUsage = `usage: %s [flags] STUB [-AMPL] [key=value]...

It solves STUB.nl. With -AMPL it writes the answer to STUB.sol.

  -s       write STUB.sol without -AMPL
  -o FILE  write the answer to FILE
  -e       is accepted: options are never echoed
  -=       list Ipopt's options; "mpccfw config show" lists the other keys
  -v       show the version
  -?       show this
  --       end the flags
`

// An amplCall is a command line as solvers built on the AMPL Solver Library take it.
type amplCall struct {
	asIpopt, isAMPL, writesSol bool
	model, sol                 string
	assignments                []string
}

// isAMPLCall tells such a command line from one of our own commands.
func isAMPLCall(args []string) bool {
	if len(args) == 0 {
		return false
	}
	asksForSol := len(args) > 1 && !strings.HasPrefix(args[1], "-") && strings.Contains(args[1], "=") &&
		slices.ContainsFunc(args[1:], func(arg string) bool { return strings.HasPrefix(arg, "wantsol=") })
	return slices.Contains(args, "-AMPL") || slices.Contains([]string{"-=", "-?", "-s", "-e"}, args[0]) || strings.HasPrefix(args[0], "-o") || asksForSol
}

// parseAMPLCall returns nil if there is nothing to solve, as after a flag that only asks for a text.
func parseAMPLCall(args []string, asIpopt bool) (*amplCall, error) {
	c := &amplCall{asIpopt: asIpopt, isAMPL: slices.Contains(args, "-AMPL")}
	args = slices.DeleteFunc(slices.Clone(args), func(arg string) bool { return arg == "-AMPL" })
	name, versionLine := "mpccfw", "mpccfw "+version
	if asIpopt {
		name, versionLine = "ipopt", fmt.Sprintf("Ipopt %s interface of mpccfw %s", ipopt.Version, version)
	}
	for flag := ""; flag != "--" && len(args) > 0 && strings.HasPrefix(args[0], "-"); {
		switch flag, args = args[0], args[1:]; {
		case flag == "--" || flag == "-e":
		case flag == "-s":
			c.writesSol = true
		case flag == "-o" && len(args) > 0:
			c.writesSol, c.sol, args = true, args[0], args[1:]
		case strings.HasPrefix(flag, "-o"):
			c.writesSol, c.sol = true, flag[len("-o"):]
		case flag == "-v" || flag == "--version":
			fmt.Fprintln(stdout, versionLine)
			return nil, nil
		case flag == "-=" || flag == "--print-options":
			ipopt.WriteList(stdout)
			return nil, nil
		case flag == "-?" || flag == "-h" || flag == "--help":
			fmt.Fprintf(stdout, amplUsage, name)
			return nil, nil
		default:
			return nil, fmt.Errorf("unknown flag %s; \"%s -?\" lists them", flag, name)
		}
	}
	if len(args) == 0 {
		return nil, errors.New("name a model: " + name + " MODEL.nl -AMPL [key=value]")
	}
	stub := nl.Stub(args[0])
	if c.model, c.sol, c.assignments = args[0], cmp.Or(c.sol, stub+".sol"), args[1:]; stub == c.model {
		c.model += ".nl"
	}
	return c, nil
}

// options gathers the variables, the arguments and the option file; later ones win.
func (c *amplCall) options() (*ipopt.Options, error) {
	o := new(ipopt.Options)
	for _, variable := range []string{"ipopt_options", "mpccfw_options"} {
		if err := o.SetAll("$"+variable, os.Getenv(variable)); err != nil {
			return nil, err
		}
	}
	for _, arg := range c.assignments {
		var err error
		if key, value, found := strings.Cut(arg, "="); found { // its value may have spaces
			err = o.Set("argument", strings.TrimSpace(key), strings.TrimSpace(value))
		} else {
			err = o.SetAll("argument", arg)
		}
		if err != nil {
			return nil, err
		}
	}
	return o, o.ReadFile()
}
