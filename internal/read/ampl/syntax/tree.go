package syntax

import (
	"github.com/mpccfw/mpccfw/internal/derive/expr"
	"github.com/mpccfw/mpccfw/internal/read/ampl/sets"
)

// Op is the form of an expression.
type Op uint8

// The forms. Those from Members on give sets, and so may Ref and If. Truth is the number 1 or 0.
const (
	Literal  Op = iota // Atom
	Dummy              // the index in Slot
	Ref                // Decl[Args]
	Suffix             // Args[0].Name
	Option             // $Name
	Reported           // Name, such as solve_result
	ToCome             // what variables and arcs add to the row: to_come or net_in
	Math               // Math(Args)
	Sum                // Args added
	Call               // Name(Args), a function or an operator
	If                 // if Args[0] then Args[1] else Args[2]
	Reduce             // Name{Over} Args[0], such as sum
	Each               // {Over} Args[0], in a list
	List               // Args: a tuple, or the slopes or breakpoints of a Hinged
	Hinged             // <<Args[0]; Args[1]>> (Args[2], Args[3])
	Compare            // Args[0] Name Args[1]
	And                // Args[0] and Args[1]
	Or                 // Args[0] or Args[1]
	In                 // Args[0] in Args[1]
	Within             // Args[0] within Args[1]
	Members            // {Args}
	Indexed            // {Over}
	SetOf              // setof{Over} Args[0]
	Range              // Args[0]..Args[1] by Args[2]
	Interval           // from Args[0] to Args[1]; Name is like "interval[)" or "integer[]"
	Combine            // Args[0] Name Args[1]: union, inter, diff, symdiff or cross
	Gather             // Name{Over} Args[0]: union or inter
)

// Expr is an expression whose names are resolved.
type Expr struct {
	Op     Op
	Math   expr.Op
	IsSet  bool
	Varies bool // it depends on a variable of the problem
	height int32
	// Dimension is that of a set's members, or 0 for {}, which fits any.
	Dimension int32
	Slot      int32
	Pos       Pos
	Name      string
	Atom      sets.Atom
	Args      []*Expr
	Decl      *Decl
	Over      *Indexing
}

// Indexing is {Clauses: Condition}.
type Indexing struct {
	Pos       Pos
	Clauses   []Clause
	Condition *Expr
	Slots     []int32 // of the dummies, named or not, which together are a member
	IsProduct bool    // no clause is a slice or depends on another
}

// Clause is "(i, j) in Set".
type Clause struct {
	Set   *Expr
	Slots []int32 // for each component, its dummy, or -1 where Fixed gives it
	Fixed []*Expr
	Mask  uint32 // has a bit for each fixed component
}

// Kind is what a name is declared as.
type Kind uint8

// The kinds of declaration.
const (
	Set Kind = iota
	Param
	Var
	Objective
	Constraint
	Check
)

func (k Kind) String() string {
	return [...]string{"set", "parameter", "variable", "objective", "constraint", "check"}[k]
}

// Decl is a declaration.
type Decl struct {
	Kind   Kind
	Name   string
	Pos    Pos
	Number int // counts the declarations, from 0
	Over   *Indexing
	Frame  int     // the number of its dummies, at any depth
	Height int     // the depth of its deepest expression
	Uses   []*Decl // the names in its expressions

	Value   *Expr // what computes it: a defined variable's or an objective's expression, a check's condition
	Default *Expr // for a variable or a constraint, the start value
	Rules   []Rule
	Sides   []Side // a constraint's relation, or the two of a complementarity
	Entries []Entry

	Dimension                 int // of a set's members
	Order                     *Order
	Integer, Binary, Symbolic bool
	Maximise                  bool
	AwaitsEntries             bool // it has to_come, net_in or net_out
	Recursive                 bool

	lastUser *Decl
}

// Arity returns the number of subscripts.
func (d *Decl) Arity() int {
	if d.Over == nil {
		return 0
	}
	return len(d.Over.Slots)
}

// Rule restricts a value, by a comparison, "in" or "within".
type Rule struct {
	Relation string
	Operand  *Expr
}

// Order is how a set is ordered.
type Order struct {
	By                   *Expr // or nil
	Alphabetic, Reversed bool
	Circular             bool
}

// Side is Lower ≤ Body ≤ Upper. A bound may be nil, and for an equation the two are the same.
type Side struct {
	Lower, Body, Upper *Expr
}

// Entry puts a variable into a row that was declared before it: coeff, obj, from and to.
type Entry struct {
	Over        *Indexing // or nil
	Row         *Expr
	Coefficient *Expr
	IsWhole     bool // the coefficient is a piecewise-linear term, with the variable in it
}

// Statement is a [*Decl], [Data] or a [*Command].
type Statement any

// Datum is what a data statement gives for one name.
type Datum struct {
	Decl       *Decl
	Pos        Pos
	Subscripts []sets.Atom // of a set
	Default    *sets.Atom
	Keys       []sets.Atom // a set's members, or the subscripts of the values, one after another
	Values     []sets.Atom
	Places     []Pos // of each member or value
}

// Data is a data statement.
type Data []*Datum

// Command is an instruction, named by its first word.
type Command struct {
	Verb    string
	Pos     Pos
	Frame   int // the number of dummies in the outermost command
	Over    *Indexing
	Targets []*Expr // each a Ref, with no Args for all its members; or what is printed; or options, each a List
	Value   *Expr   // what is assigned, the condition of an if, the name of a file
	// Before and After must hold for a repeat to go on.
	Before, After *Expr
	Body, Else    []Statement
	Loop          *Command // the one that a break or a continue means
	Shown         []Shown
	Appends       bool // to the file in Value
}

// Shown is an item of a display.
type Shown struct {
	Heading string
	Over    *Indexing // or nil
	Value   *Expr     // a Ref, even under a Suffix, may lack its subscripts, to mean all
}
