package queries

import "github.com/spoor-sast/spoor/ir"

type details struct{}
type pattern struct{}

func nearest(string, []string) string { return "" }
func isIdentifier(string) bool        { return false }

// Load reads the built-in rules and the user's files.
func Load(opts Options) (*Config, error) { return &Config{noBuiltin: opts.NoBuiltin}, nil }

// JavaTypes returns every Java class that the user's entries name, sorted.
func (c *Config) JavaTypes() []JavaType { return nil }

// Matcher says which models apply in one program. It is safe for concurrent use, and
// the slices that it returns must not be changed.
type Matcher struct{ Config *Config }

// Bind loads the packs that a linked program needs and returns its matcher.
func (c *Config) Bind(prog *ir.Program) (*Matcher, error) { return &Matcher{c}, nil }

// At returns the models that apply to an instruction by its own text: at a call, those
// of its Java member, its Target and its bare name; at an OpExternal, OpGet, OpSet,
// OpLoad or OpStore, those of its Java field. Their conditions hold.
func (m *Matcher) At(f *ir.Func, v ir.Value) []*Model { return nil }

// AtTarget returns the further models of a call that was found to reach callee.
func (m *Matcher) AtTarget(f *ir.Func, v ir.Value, callee *ir.Func) []*Model { return nil }

// Inside returns the models that apply to the parameters and results of a function.
func (m *Matcher) Inside(f *ir.Func) []Site { return nil }

// State stands for the ways in which a JavaScript value was reached. States are small
// numbers that depend on the order of calls. Zero is a value that no model can match,
// nor anything reached from it.
type State int32

// Module returns the state of an OpExternal: a module, or "global".
func (m *Matcher) Module(name string) State { return 0 }

// File returns the state of what a scanned file exports.
func (m *Matcher) File(path string) State { return 0 }

// Member returns the state of a property, which may be ir.Element.
func (m *Matcher) Member(s State, name string) State { return 0 }

// Result returns the state of what calling or constructing the value gives.
func (m *Matcher) Result(s State) State { return 0 }

// Path returns the state of a path such as "express:Request()": an Instr.Type, a
// Param.Type or a Model.Is.
func (m *Matcher) Path(text string) State { return 0 }

// AtState returns the models at a call whose callee has state s; at an OpStore, the
// sinks of the property whose state is s; at any other instruction, the sources and types
// of its value, whose state is s. Type models without steps or conditions are never
// returned, because Member and Result have applied them.
func (m *Matcher) AtState(f *ir.Func, v ir.Value, s State) []*Model { return nil }

// AtName returns the ".name" models of a JavaScript method call, OpLoad or OpStore.
// For a call they apply if it reaches no scanned function and AtState has no model
// that Describes it.
func (m *Matcher) AtName(f *ir.Func, v ir.Value) []*Model { return nil }

// InsideState is Inside for a scanned function that has state s, by way of File.
func (m *Matcher) InsideState(f *ir.Func, s State) []Site { return nil }

// Use is what one match of a user's entry applied to.
type Use struct {
	Entry *Entry
	Match string
	At    []ir.ID // sorted; the calls, accesses, parameters and returns
}

// Uses returns what each of the user's matches has applied to so far.
func (m *Matcher) Uses() []Use { return nil }

// Miss is a model that nearly applies.
type Miss struct {
	Model  *Model
	Reason string // why it does not
}

// Nearest returns the few models of a kind that come closest to applying at a call.
func (m *Matcher) Nearest(f *ir.Func, v ir.Value, kind Kind) []Miss { return nil }

// Spell returns a match that selects a call, for a user to paste into an entry.
func (m *Matcher) Spell(f *ir.Func, v ir.Value) string { return "" }

// Pack is a built-in file of models.
type Pack struct {
	Name      string // "java/jdbc"
	Language  ir.Language
	Libraries []string
	Entries   []*Entry
}

// Packs reads every built-in pack.
func Packs() ([]*Pack, error) { return nil, nil }
