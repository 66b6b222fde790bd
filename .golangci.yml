version: "2"
linters:
  enable: [errorlint, gocritic, nilerr, revive, unconvert]
  settings:
    errcheck:
      # A failed write to a terminal or a buffer shows at the last one, or not at all.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln, (*text/tabwriter.Writer).Flush]
    revive:
      rules:
        - name: exported
        - name: package-comments
        - name: var-naming
        - name: unused-parameter
        - name: redefines-builtin-id
    staticcheck:
      dot-import-whitelist: [github.com/mmcloughlin/avo/build, github.com/mmcloughlin/avo/operand]
formatters:
  enable: [gofmt]
