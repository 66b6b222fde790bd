package scaffold

import (
	"bytes"
	"cmp"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"text/template"

	"github.com/mpccfw/mpccfw/python"
)

// FindPython returns an interpreter that has the packages that a plugin needs, or "".
func FindPython() string {
	const probe = `import sys
sys.path[:] = filter(None, sys.path) # nothing from the current folder
import importlib.util as u
if sys.version_info >= (3, 10) and all(map(u.find_spec, ["grpc", "google.protobuf", "numpy", "scipy"])): print(sys.executable)`
	for _, interpreter := range []string{"python3", "/usr/bin/python3"} {
		if found, err := exec.Command(interpreter, "-c", probe).Output(); err == nil && len(found) > 0 {
			return strings.TrimSpace(string(found))
		}
	}
	return ""
}

// pythonKinds lists those that have a template in Python.
func pythonKinds() []string {
	kinds, _ := fs.Glob(templates, "templates/python/kind_*.py") // fails only for a malformed pattern
	for k, file := range kinds {
		kinds[k] = strings.TrimSuffix(strings.TrimPrefix(file, "templates/python/kind_"), ".py")
	}
	return kinds
}

// trials are the arguments of a solve that asks a kind, where the usual model does not.
var trials = map[string]string{
	"qp":        "kirches:20-mccormick0 --set method=slpcc",
	"branching": "kirches:20-mccormick0 --set method=branch --set branch.starts=1",
	"lcp":       "M.mtx q.mtx",
	"hessian":   "luksan:equations-01 --set problem.size=14",
	"method":    "luksan:inequalities-03 --set problem.size=20",
}

var lcpModel = map[string][]byte{
	"M.mtx": []byte("%%MatrixMarket matrix array real general\n2 2\n2\n1\n1\n3\n"),
	"q.mtx": []byte("%%MatrixMarket matrix array real general\n2 1\n-1\n2\n"),
}

// WritePython creates a script for an interpreter, or for any if that is "", in a folder that is new or empty.
// A copy of the package goes beside it, so that it runs with nothing of ours installed.
func (p Plugin) WritePython(folder, interpreter string) error {
	if err := p.check(pythonKinds()); err != nil {
		return err
	}
	files, trial := map[string][]byte{}, cmp.Or(trials[p.Kind], "luksan:pairs-03")
	switch p.Kind {
	case "problem":
		trial = p.Name + ":ring"
	case "lcp":
		files = maps.Clone(lcpModel)
	}
	if interpreter == "" || strings.ContainsAny(interpreter, " \t") { // a script's first line cannot quote
		interpreter = "/usr/bin/env python3"
	}
	files[p.Executable()] = []byte("#!" + interpreter + "\n")
	for name, source := range map[string]string{p.Executable(): "kind_" + p.Kind + ".py", "README.md": "readme.tmpl"} {
		text := bytes.NewBuffer(files[name])
		if err := template.Must(template.ParseFS(templates, "templates/python/"+source)).Execute(text, struct {
			Plugin
			Trial string
		}{p, trial}); err != nil {
			return err
		}
		files[name] = text.Bytes()
	}
	if err := writeFiles(folder, files); err != nil {
		return err
	}
	return cmp.Or(os.CopyFS(folder, python.Package), os.Chmod(filepath.Join(folder, p.Executable()), 0o755))
}
