// Package limits is the one table of the limits of the analyses. Each entry gives its reason,
// and what happens past it.
//
// Past a limit an analysis widens: it reports at least what it would have reported without
// the limit. Only a budget makes it give up, and that is recorded as an ir.Loss.
package limits

import (
	"context"
	"time"
)

// Set holds the limits that widen. Tests lower them until they bite, and lift them for the
// plain twin. The constants below never vary.
type Set struct {
	// Points-to analysis.

	// DataObjects is the most literals and containers in a set that hold nothing a call depends
	// on. Most objects are such, and generic code meets thousands. Past it, one object covers them.
	DataObjects int
	// Holders is the most of those in a field, variable or result that do hold a function or an
	// instance. Each reader would repeat the work for each. Past it, one summary has all their fields.
	Holders int
	// Bases is the most objects from which one read under a computed key selects at once. Code that
	// meets more is generic. Past it, the read gives a summary, which is opened where it is called.
	Bases int
	// StandIns is the most classes that a declared type is spelt out into. Past it, the value is
	// the unknown object, on which a call reaches every class below that type.
	StandIns int
	// ContextsPerCall is the most targets and receivers for which one call gets bodies of their
	// own, since each costs a copy. Past it, the call runs a body that all such calls share.
	ContextsPerCall int

	// Access paths and taint.

	// Places is how many places of a variable are followed, beside those that the text bounds. A
	// variable in a recursive merge or a plugin hook would gather them without end. From the round
	// after it has more, its new paths of several fields are merged, and Times applies.
	Places int
	// Crossings is the most places times targets for an operand of a wide call. From the round after,
	// its new paths of one field are merged too.
	Crossings int
	// MergedSinks is the most sinks that a merged place may lead to, for each to get a low finding.
	// One that leads to more is diffuse: in a large application it reaches most of them, and says
	// nothing about any. Those sinks are counted in a notice, or reported too if Diffuse is set.
	MergedSinks int
	Diffuse     bool
	// Times is how many changes to one of its places keep their order. The rest become one change
	// that holds throughout the function.
	Times int
	// Contexts is what a function may spend on contexts that say which callback it was given. Each
	// costs 1, and 1 for each further target that it leaves to a call and each place that waits in it.
	// The rest become one context, in which the function calls all its callbacks.
	Contexts int

	// Plain turns off the pruning and every limit above, which leaves the rules as written.
	Plain bool
}

// Default is what a scan uses.
var Default = Set{
	// Points-to analysis.
	DataObjects:     6,
	Holders:         32,
	Bases:           16,
	StandIns:        8,
	ContextsPerCall: 8,

	// Access paths and taint.
	Places: 16, Crossings: 512, MergedSinks: 32, Times: 3, Contexts: 4096,
}

// Input files. These keep a hostile file from exhausting the machine.
const (
	// SourceBytes is several times the largest source that people write, and SideFileBytes the same
	// for a manifest or a mapper. A larger file is reported and not read.
	SourceBytes   = 10 << 20
	SideFileBytes = 8 << 20
	// ManifestBytes leaves room for the lock file of a large workspace. A larger one is reported, and
	// the versions in it are unknown.
	ManifestBytes = 32 << 20
	// Substitutions is how many properties are filled into one dependency, and VersionBytes how long
	// the text may grow, since properties can name each other. Past either the version is unknown.
	Substitutions = 256
	VersionBytes  = 1024
	// SyntaxDepth bounds the recursion of whatever walks a tree. ParseMemory and ParseTime bound
	// the parser, whose recovery from errors is not linear. A file past one is reported and skipped.
	SyntaxDepth = 10_000
	ParseMemory = 1 << 30
	ParseTime   = 30 * time.Second
	// Repairs is how often a script with errors is parsed again, and MendFactor times its size
	// plus MendBytes how much is parsed to close its brackets. RepairTokens is how far a repair
	// of Java looks ahead, which keeps it linear. The errors that are left are reported.
	Repairs      = 4
	MendFactor   = 8
	MendBytes    = 1 << 18
	RepairTokens = 200
	// CompilerConfigs is how many files one tsconfig.json may bring in. The rest are reported.
	CompilerConfigs = 64
	// GitIndexBytes bounds git's index. Past it .gitignore applies to tracked files too, and the
	// summary counts them as skipped.
	GitIndexBytes = 256 << 20
)

// Configuration. A file past one of these is refused, with an error that says which.
const (
	// The TOML decoder's cost grows faster than these do, and real files stay far below them.
	ConfigBytes    = 32 << 20
	ConfigDepth    = 16
	ConfigKeyBytes = 200
	// Braces multiply the alternatives of a pattern, and places the models of an entry.
	PatternBraces       = 32
	PatternAlternatives = 2000
	EntryModels         = 20000
)

// Frontends.
const (
	// A computed require or import may have SpecifierBytes of source and of text, give Specifiers
	// texts, and name Modules modules. Conditions multiply the texts, and each module costs
	// instructions at each such call. Past one of them the call is a loss.
	SpecifierBytes = 1024
	Specifiers     = 64
	Modules        = 1024
	// Members is how many overloads a Java call with unknown types, or members a reflective
	// access, is lowered to, at a call each. Past it the access is a loss.
	Members = 256
	// NameSearch is how many instructions back each such access looks for its name. Past it, a loss.
	NameSearch = 1 << 16
	// FragmentDepth and StatementBytes bound a MyBatis statement, whose fragments may include
	// each other without end. Past them it is reported as a loss.
	FragmentDepth  = 16
	StatementBytes = 1 << 18
	// CleanupExits is how many returns in Java get a copy of a finally block each, and CleanupDepth
	// how deep such blocks nest and are still copied. Copies multiply. The rest share one copy.
	CleanupExits = 16
	CleanupDepth = 2
	// The copies in a script may take CleanupFactor times its size plus CleanupBytes. The rest are
	// reported as a loss.
	CleanupFactor = 4
	CleanupBytes  = 1 << 14
	// TableLiterals is how far into a Java array its literals are lowered one by one. After that one
	// stands for all, since tables can be huge and no flow depends on what they hold.
	TableLiterals = 64
	// TypeDepth keeps Java types that double at each step of inheritance small. Deeper type
	// arguments are unknown, and a call on one is a call without a model.
	TypeDepth = 6
	// OriginBytes bounds the member chain in which the JavaScript frontend recognises a built-in
	// such as util.inherits, so that long chains cost linear time. Past it the call is an ordinary one.
	OriginBytes = 200
	// Forwarded is how many arguments a bound or promisified function passes on one by one. The
	// others go together, as a spread.
	Forwarded = 6
)

// Templates.
const (
	// TemplateDepth is how deep a template's elements, blocks and expressions may nest, since each
	// level is a frame of the translator. Past it, the file is refused.
	TemplateDepth = 500
	// PropertyMethods is the most methods of one name that a template's call or property runs, as no
	// type says which class it means. Past it, the property is read as a field, and the call has no body.
	PropertyMethods = 4
	// ViewNames is the most names that are worked out for one view, and ViewSteps the most values that
	// are looked at for them. Past either, the rest of a name stands for any text.
	ViewNames = 256
	ViewSteps = 2048
)

// Constants and keys in the IR.
const (
	// ConstantBytes bounds a folded string, so that a long chain of joins stays linear. FoldRounds is
	// how many functions and variables a constant passes through, at one pass over the program each.
	// Past either the value is not constant: both branches run, and a key is any key.
	ConstantBytes = 2048
	FoldRounds    = 6
	// KeyChoices is how many values a key is chosen among, at a step each. Past it, it is any key.
	KeyChoices = 16
	// StoredClosureDepth is how many merges a stored closure is seen through. Past it the closure
	// carries its variables with it, which only costs more.
	StoredClosureDepth = 3
)

// Conditions of models.
const (
	// Ancestors is how many values the origin of one object is sought among. The lists of a long
	// chain of calls are quadratic. Past it the function is a loss.
	Ancestors = 4096
	// Definitions is how many copies and joins a constant is sought through, which ends cycles. Past
	// it the value is not constant.
	Definitions = 64
	// DeclarationDepth is how deep schemas, literals, routers and the helpers that set a header or
	// validate a value are looked into, which ends cycles. Past it nothing is known of the value.
	DeclarationDepth = 12
	// SchemaParts is how many calls and literals of one schema are read. The rest admit everything.
	SchemaParts = 4096
	// DeclarationSearch is how many values are asked where a value came from, to find what is declared
	// of it. Past it nothing is.
	DeclarationSearch = 128
	// ValidationHelpers is how many calls away a helper may validate a value, or change its fields.
	// A validator further away does not count, and a change further away is not seen.
	ValidationHelpers = 3
	// Conditions is how many an entry may have, counting each use of a named one, since those can
	// name each other. More is an error.
	Conditions = 4096
)

// Points-to analysis.
const (
	// A function is copied for each of its contexts if it has at most WrapperSize instructions, with
	// the functions in it, and returns a closure within WrapperReach steps or takes a key; HelperSize
	// for a factory or a container's helper; AccessorSize if it only calls methods of its receiver's
	// fields; ForwarderSize if it only hands a parameter to a call.
	// Each call pays that size again. A larger function has one body for all its callers.
	WrapperSize   = 200
	WrapperReach  = 3
	HelperSize    = 60
	AccessorSize  = 30
	ForwarderSize = 14
	// ContextDepth is how many calls or receivers deep contexts are told apart. It ends recursion.
	// Past it, a context is the last call or allocation alone.
	ContextDepth = 3
	// Summaries is the most summaries of other sets that a widened set takes. Past it, the unknown
	// object covers them, and calls and reads find their functions by name.
	Summaries = 2
	// Positions is how many rest or spread arguments are kept apart, each at the cost of a variable.
	// Further rest arguments are elements at any position.
	Positions = 6
	// CallbackParameters is how many parameters of a callback get objects from a model's ".param[*]".
	// Further ones hold none, so calls on them rest on the defaults.
	CallbackParameters = 4
	// Alternatives is how many merged values are searched for the parameters that a function returns
	// or copies. Past it, the merge is followed inside the function, for all its callers together.
	Alternatives = 32
	// PlatformOverrides is the most overrides that a call on an unknown object of one of the JDK's types
	// is guessed to reach. More are a family of decorators, as streams are, which would all call each
	// other. The call is then taken for the JDK's own, and a notice counts it.
	PlatformOverrides = 8
	// MethodsByName is the most methods of one name that a call on an unknown object is guessed to
	// reach. A name that more classes use says nothing, so the call is taken for a library's, and a
	// notice counts it.
	MethodsByName = 3
	// FunctionsByName is the most functions that the call of a read on a widened set gets by its name.
	// With more, generic code would call every callback. Past it the call is a loss.
	FunctionsByName = 1
	// NamedCalls is how many of those calls the notice gives as examples.
	NamedCalls = 5

	// PointsToBudget is how many objects all sets may hold together, with PointsToBudgetPerValue
	// more for each instruction. Applications need up to 1.6 for each. Past it, a set of more than
	// ObjectsPastBudget stops growing, which is a loss. That size halves with each TuplesPastBudget
	// more that the rules derive, since many small sets can cost as much as a few large ones.
	PointsToBudget         = 400_000
	PointsToBudgetPerValue = 3
	ObjectsPastBudget      = 32
	TuplesPastBudget       = 400_000
	// LargeSetsBudget is how many instances of classes the sets of more than ObjectsPastBudget may hold together.
	// It does not grow with the program: applications need up to a quarter of it whatever their size, and
	// where a program has its own collections and builders, each of their callers gets every instance. From
	// the round that would pass it, no function is copied for a context, and a set of more than
	// ObjectsPastLargeBudget stops growing, which is a loss. Many receivers are then unknown, so a call that
	// would get more than GuessesPastBudget targets from a declared type gets none, which is a loss too.
	LargeSetsBudget        = 1_000_000
	ObjectsPastLargeBudget = 8
	GuessesPastBudget      = 8
	// LargeGain is how many instances a result must gain at once for its callers to be counted ahead, at a
	// pass over all calls. A smaller gain is counted when it arrives.
	LargeGain = 256
	// The budget is spent too once the rules have derived PointsToTuples tuples for each unit of it, as
	// where small sets are offered the same objects from everywhere, or after one part in
	// PointsToTimeShare of the time that the scan has left.
	PointsToTuples    = 3
	PointsToTimeShare = 4
	// WholeBudget replaces that budget where exact sets are asked for. Past half of it, or past
	// WholePropertiesBudget more objects than instructions where objects are tables, sets widen as in a scan.
	WholeBudget           = 40_000_000
	WholePropertiesBudget = 125_000

	// A run under --context may derive ContextBudgetFactor tuples for each unit of the budget, in one part
	// in ContextMemoryShare of the memory at BytesPerFact each, and one in ContextTimeShare of the time left.
	// The rest is for the later stages. Past any of them it steps down to a cheaper flavour.
	ContextBudgetFactor = 5
	ContextMemoryShare  = 3
	ContextTimeShare    = 4
	BytesPerFact        = 40
)

// Access paths and taint.
const (
	// PathFields is the most fields in an access path. Each more multiplies the paths in cyclic
	// structures. A longer path is its prefix and a star.
	PathFields = 4
	// WideCall is the most targets of a call that is not wide. Each place at a wide call is followed
	// into every target, so it counts for more against Places. If the targets are guessed too, as where
	// any stream of the program may be written to, paths of several fields are merged from the start.
	WideCall = 8
	// FreeCells is how many captured variables a path may have beyond its length, since a closure
	// puts one before every path that it holds. More count as fields.
	FreeCells = 2
	// ThrownPath is the most fields in the path of an exception that leaves a function. Exceptions
	// that wrap one another would give a path for each order. A longer one is a field and a star.
	ThrownPath = 2
	// Decisions is how many calls, in a function or below it, are resolved for each caller apart.
	// Each multiplies the contexts. The others are resolved for all callers together.
	Decisions = 12
	// Overrides is the most overrides of a method whose own data returns only to the callers that
	// pick it. Each takes a context in every caller. With more, it returns to all of them.
	Overrides = 8
	// The function that picks a call's target is traced to a caller's argument through OriginSteps
	// values and OriginFields fields. A captured variable may be assigned a read of itself. Past
	// them, the call runs all its targets for every caller.
	OriginSteps  = 48
	OriginFields = 3
	// An overwrite is sought SetterDepth calls deep, in functions of up to SetterSize instructions,
	// and its object is named through Canonical loads. A read of a global looks GlobalWindow
	// instructions back for the write that it must see. Past these, the old data stays.
	SetterDepth  = 2
	SetterSize   = 200
	Canonical    = 8
	GlobalWindow = 64
	// Choices is how many values a stored one is taken apart into, to see a[k] = b[k] in a
	// conditional. Past it, the value may land in any field.
	Choices = 8
	// TableDepth is how many instructions back a key is traced to a table of constants. It ends
	// cycles. Past it, the key may be any.
	TableDepth = 8
	// The text before a value is read from JoinParts values, in up to JoinContexts ways that differ in
	// meaning, and JoinFollowing bytes of the text after it. Past them, that text is not known.
	JoinParts     = 256
	JoinContexts  = 8
	JoinFollowing = 64
	// Replacements is how many in a row are read as one. Past it, the first ones are judged apart.
	Replacements = 32
	// Advice is read AdviceDepth calls or named pointcuts deep, and a type that it tests for is sought
	// AdviceSupertypes classes up. Past these, it is not known to overwrite, and the old data stays.
	AdviceDepth      = 4
	AdviceSupertypes = 16
	// A call without a body or a model is assumed to dig AssumedDepth fields into an argument for its
	// result, or SerialisedDepth if that is text or of no known type. These define the assumption:
	// deeper, one tainted field would taint all that is made from a service or a request.
	AssumedDepth    = 1
	SerialisedDepth = 2
	// A stored summary tells Portions parts of an input apart, each of up to PartFields fields.
	// Past them, it takes any part.
	PartFields = 4
	Portions   = 16
)

// The budget of the taint analysis, in tuples, grows with the program up to what a large one can spend
// in a few minutes. TaintTupleBytes, measured with indexes and interned places, ties it to memory. Past
// it, each function in which flows were being followed is a loss. It does not grow once LargeSetsBudget is
// spent: data then goes through the program's own collections to most of it, and would spend any budget.
const (
	TaintTuples         = 6_000_000
	TaintTuplesPerValue = 10
	MostTaintTuples     = 45_000_000
	TaintTupleBytes     = 100
)

// Guards. Past each of these a check goes unseen, so the data stays tainted.
const (
	// GuardHelperSize is the most instructions in a helper whose checks count for its callers, and
	// GuardTargets the most functions at its call, or assignments of a variable that a check reads.
	GuardHelperSize = 1000
	GuardTargets    = 4
	// GuardBindings is through how many helpers a constant reaches a check. Each is read once more for each call.
	GuardBindings = 6
	// GuardMembers is how many fields below its argument a helper's check may lie.
	GuardMembers = 3
	// GuardChoices is the most constants that a list or a choice is read as, and GuardCallers the
	// most calls that are searched for a parameter's.
	GuardChoices = 128
	GuardCallers = 16
	// GuardLoops is how many nested loops over lists of constants are read once for each constant.
	GuardLoops = 2
	// GuardWays is how many ways to a use are searched for a check that a trace can show.
	GuardWays = 4
	// GuardCondition is how many operators and merges may lie between a check and its branch.
	// Each merge multiplies the ways to try.
	GuardCondition = 8
	// GuardEnclosing is how many dominators of a use are searched for conditions, at every use.
	GuardEnclosing = 8
	// GuardJoins is how many concatenations deep text is searched for parts that were checked later.
	GuardJoins = 4
	// GuardOrigin is how many instructions back the making of an allow-list, a pattern or a
	// normalised path is followed. It ends cycles.
	GuardOrigin = 8
	// ShapeStates is the most states in the automaton of a pattern, which can grow exponentially.
	ShapeStates = 4096
	// ShapeCount is the largest count in a pattern, as in a{1,64}. A larger one is read as no bound.
	ShapeCount = 64
)

// Grading. Past these, anyone is taken to reach a source.
const (
	// AdminCallers bounds the calls through which a source's function is traced to its handlers.
	// The callers of one function share what is left.
	AdminCallers = 32
	// AdminRoleDepth is how many literals deep a role may lie in a check's argument.
	AdminRoleDepth = 2
	// AdminTestDepth is how many reads a tested role is traced back, to see whether the client sent it.
	AdminTestDepth = 6
	// FlagCalls is through how many calls a constant argument is followed to the branch that it decides.
	// Further on, both branches count.
	FlagCalls = 3
	// VettingCalls is through how many calls a lookup that must succeed counts for an argument. Further on, the
	// finding keeps its level.
	VettingCalls = 3
	// GuessedCalls is how many guesses at what a call runs lower a flow that crosses files.
	GuessedCalls = 3
	// LooseSteps is the most steps of a flow above low that has a loose one. A call that the data passes
	// through is one step.
	LooseSteps = 16
	// A test of a host's address is sought ScreenCalls calls deep, on a value that is at most ScreenOperands
	// steps from the data, and among ScreenSearch of the values that went into a client. Past them the
	// finding keeps its level.
	ScreenCalls    = 4
	ScreenOperands = 6
	ScreenSearch   = 128
)

// Traces. These shorten what is shown of a finding, and never change which findings there are.
const (
	// Traces is how many of a finding's sources get a trace. The others are only listed. Under a rule
	// that is low one does, since a large application has thousands of such findings.
	Traces = 3
	// TraceSearch is how many more places are searched for those, once one source has a trace.
	TraceSearch = 1024
	// A trace shows the inside of a call that it passes through unless it is TraceNesting calls
	// deep, has TraceHops hops, or has shown TraceCalls insides. The call is then one step.
	TraceNesting = 12
	TraceHops    = 400
	TraceCalls   = 24
	// StepsShown is the most steps of a short trace. It counts the others, and --full-traces shows them.
	StepsShown = 12
	// TraceLines is how many lines of a text report go to traces. Later findings get a line each.
	TraceLines = 1000
	// Approaches is how many sources "spoor explain" follows back from a sink, nearest first.
	Approaches = 20
)

type key struct{}

// With returns a context under which the analyses use other limits.
func With(ctx context.Context, s Set) context.Context { return context.WithValue(ctx, key{}, s) }

// From returns the limits that hold under a context.
func From(ctx context.Context) Set {
	if s, ok := ctx.Value(key{}).(Set); ok {
		return s
	}
	return Default
}
