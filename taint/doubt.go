package taint

import (
	"cmp"
	"slices"
	"sync"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/flags"
	"github.com/spoor-sast/spoor/taint/internal/values"
	"github.com/spoor-sast/spoor/taint/internal/vetted"
)

// Doubts are reasons not to believe a way from a source to a sink. The rules do not tell such ways
// from others, since each reason would multiply their tuples. A search back from the sink does.
type Doubts uint32

// The doubts, the most telling first.
const (
	// RuledOut is a way through a branch that the constants of the call do not take.
	RuledOut Doubts = 1 << iota
	// OnlyText is a way that reads a member of a text.
	OnlyText
	// Unbound is a way from a parameter or a field that the program fills, and not the request.
	Unbound
	// Repeated is a way on from a sink of the same rule, into the program's own wrapper of it.
	Repeated
	// Unshown is an answer to a request that no link or form can make a browser send.
	Unshown
	// InPage is a way from what a page reads to a sink that does harm only on a server.
	InPage
	// Unusual is a way that needs more than a value on it usually holds.
	Unusual
	// Vouched is a way from a message whose receiver looks at who sent it.
	Vouched
	// Unsent is a way to a user's browser from a part of a request that no other site can fill for that user.
	Unsent
	// Segment is a way from one segment of a URL's path into a longer name.
	Segment
	// Known is a way on which the value has been found among the program's own.
	Known
	// Unread is a way past what looks like a check for the rule, and lets through no input that is known.
	Unread
	// Intended is a pattern or the name of a class that is handed whole, and under such a name, to another file.
	Intended
	// Screened is a request that is made after the program has tested the address of its host.
	Screened
	// Administered is a way from a source that only an administrator can reach, who is meant to decide what the sink gets.
	Administered
	// Setting is a way on which someone who has signed in changes or tries out the program's settings.
	Setting
	// Pathless is a way with the mark Merged.
	Pathless
	// SavedWhole is a way through a column that no statement names, of a row that is tainted whole.
	SavedWhole
	// Key is a way with the mark LookedUp.
	Key
	// Miscalled is a way into one of the program's methods, which is only guessed to be called on the outside data itself.
	Miscalled
	// Dispatched is a way into a function that a computed name may pick from an object that is no table of handlers.
	Dispatched
	// Rekeyed is a way that leaves state which files share, or the attributes of a page, under a constant key, and entered it under an unknown one.
	Rekeyed
	// Misled is a way over several files with many calls whose targets are guessed.
	Misled
	// Guesses is a way through a call without a model that has another mark too.
	Guesses
	// Distant is a long way over several files with a loose step: a call without a model, state that the whole program
	// shares, or an exception.
	Distant

	allDoubts = Distant<<1 - 1
	// ofMarks are the doubts that hold whatever a spent budget has left out.
	ofMarks = Pathless | SavedWhole | Key | Guesses
)

// doubter finds the doubts of ways, and searches for ways that have none.
type doubter struct {
	*tracer
	ancestry      *ancestry
	vain          map[question]map[leg]reach // the legs from which no way is believed
	access, users *access
	flags         *flags.Reader
	screens       *screens
	resolved      func() map[string]bool
	vetted        *vetted.Reader
	passable      map[passage]map[engine.Value]bool // the answers of entered
	reading       map[*ir.Func]bool                 // the functions that have a source
	dispatches    map[ir.ID]bool                    // the answers of dispatched
	only          func(*Source) bool                // the sources that count, or nil for all
}

func (t *tracer) newDoubter(ancestry *ancestry) *doubter {
	d := &doubter{
		tracer: t, access: newAccess(t.Analysis, false), users: newAccess(t.Analysis, true), flags: flags.New(t.framework.values), screens: newScreens(t.framework.values),
		passable: map[passage]map[engine.Value]bool{}, reading: map[*ir.Func]bool{}, dispatches: map[ir.ID]bool{},
		ancestry: ancestry, vain: map[question]map[leg]reach{},
	}
	d.resolved = sync.OnceValue(d.findResolved)
	d.vetted = vetted.New(t.framework.values, func(v values.Value) bool { return d.access.sentByClient(v, limits.AdminTestDepth) })
	for i := range t.Sources {
		d.reading[d.valueAt(t.Sources[i].At).F] = true
	}
	return d
}

// A leg is the state of a way on its way back from a sink.
type leg struct {
	vertex   int32
	outcomes flags.Outcomes // of the tests of the vertex's function
	file     *ir.File       // that of all the way from here, or nil if it has several
	assumed  bool           // the way from here has the mark Assumed
	guessed  bool           // it has another mark
	loose    bool
	member   bool // the way from here reads a member of the vertex's value
	// The request that takes the way from here is an administrator's, or that of someone who has signed in.
	admin, user bool
	setting     bool      // the way from here goes through the program's settings
	field       *ir.Field // that which the way from here reads, if the vertex is an object that is tainted whole
	guesses     uint8     // how many of its calls are guessed, up to the limit
	named       bool      // it holds the data under a name that says it is a pattern or a class
	joined      bool      // it makes the data a part of a longer text
	shown       bool      // it goes through state that other users' requests read
	rekeyed     bool      // it reads what was written under an unknown key under a constant one
}

// A question is all that decides which ways a search believes.
type question struct {
	doubts   Doubts // those that count
	rule     *queries.Rule
	programs string // of the sink
}

// relevant returns the doubts that count against a way to a sink.
func (d *doubter) relevant(sink *Sink) Doubts {
	if d.cutShort {
		return ofMarks // a way without the others may be among those that the budget left out
	}
	doubts, rule := allDoubts, sink.Rule
	if sink.Model == nil || !sink.Model.Server {
		doubts &^= InPage
	}
	if rule.CWE != cweForgery {
		doubts &^= Screened
	}
	if !chosenByAdmins(rule) && rule.CWE != cweScripting && !slices.Contains(consoles, rule.CWE) {
		doubts &^= Administered
	}
	if rule.CWE != cwePattern && rule.CWE != cweReflection {
		doubts &^= Intended
	}
	if !slices.Contains(textual, rule.CWE) {
		doubts &^= Known
	}
	if rule.CWE == cweScripting {
		doubts &^= Setting // it harms other users, who did not choose it
	}
	return doubts
}

// doubtsOf returns those of the way that a search found, and the model by which it is Unusual.
func (d *doubter) doubtsOf(s found, moves []move, q *question) (doubts Doubts, usual *queries.Model) {
	var way []move
	for i := int32(s.at); i >= 0; i = moves[i].next {
		way = append(way, moves[i])
	}
	slices.Reverse(way)
	l, doubts := d.first(way[0], q)
	usual = d.unusual(l, way[0].wanted, q)
	for _, m := range way[1:] {
		var more Doubts
		a := d.arcs[m.arc]
		l, more = d.back(l, &a, q)
		doubts, usual = doubts|more, cmp.Or(usual, d.unusual(l, m.wanted, q))
	}
	return doubts | d.last(l, s.source, q) | q.of(Distant, l.distant(len(way)-1)) | q.of(Unusual, usual != nil), usual
}

// of returns a doubt if it counts and holds.
func (q *question) of(doubt Doubts, holds bool) Doubts {
	if holds {
		return q.doubts & doubt
	}
	return 0
}

func (q *question) asks(doubt Doubts) bool { return q.doubts&doubt != 0 }

// distant reports whether a way through a leg is, if it has so many steps in all.
func (l *leg) distant(steps int) bool { return l.loose && l.file == nil && steps > limits.LooseSteps }

// first returns the leg of a move at a sink, and the doubts of all ways to that sink.
func (d *doubter) first(m move, q *question) (leg, Doubts) {
	sink := &d.Sinks[^m.next]
	at := d.valueAt(sink.At)
	l := leg{vertex: m.vertex, file: at.F.File, admin: q.asks(Administered) && d.access.checkedHere(at), user: q.asks(Setting) && d.users.checkedHere(at)}
	if q.asks(RuledOut) && d.frameAt(m.vertex) == at.F {
		l.outcomes = d.flags.In(at.F, at.Instr().Block)
	}
	doubts := l.mark(m.marks | d.neededMarks(engine.Value(^m.next)))
	doubts |= q.of(Screened, q.asks(Screened) && (d.screens.before(at, sink.Operand) || d.screens.equips(at, sink.Operand)))
	doubts |= d.vettedAt(d.placeAt(m.vertex), sink.At, noOperand, m.wanted, q)
	return l, doubts | q.of(Unshown, d.unshown(sink)) | q.of(RuledOut, !l.outcomes.Possible())
}

// mark adds marks to a leg, and returns the doubts that they give it.
func (l *leg) mark(marks Marks) (doubts Doubts) {
	l.assumed, l.guessed = l.assumed || marks&Assumed != 0, l.guessed || marks&(Guessed|Widened) != 0
	if marks&Merged != 0 {
		doubts |= Pathless
	}
	if marks&LookedUp != 0 {
		doubts |= Key
	}
	if l.assumed && l.guessed {
		doubts |= Guesses
	}
	return doubts
}

// back returns the leg before an arc, and the doubts that the arc gives the way.
func (d *doubter) back(here leg, a *arc, q *question) (leg, Doubts) {
	l := leg{vertex: a.from, assumed: here.assumed, guessed: here.guessed}
	doubts := l.mark(a.kept.marks()) | q.of(SavedWhole, d.savedWhole(a))
	if q.asks(Distant) {
		l.loose, l.file = here.loose || d.isLoose(here.vertex, a), d.fileOf(a, here.file)
	}
	doubts |= d.vettedOn(a, q) | d.carry(here, &l, a, q)
	if q.asks(OnlyText) {
		var text bool
		l.member, text = d.memberBefore(here.member, a)
		doubts |= q.of(OnlyText, text)
	}
	if a.kind != Moved {
		site := &d.Graph.Sites[a.via]
		doubts |= q.of(Miscalled, d.miscalled(a)) | q.of(Dispatched, d.dispatched(site)) | q.of(Repeated, a.kind == Called && d.sinksAt(site, q.rule))
		doubts |= q.of(Screened, q.asks(Screened) && a.kind == Called && d.screens.before(d.valueAt(site.At), d.Graph.Home(d.placeAt(a.from).Var)))
	}
	l.admin = q.asks(Administered) && d.restricted(d.access, here.admin, a)
	if q.asks(Setting) {
		l.user = d.restricted(d.users, here.user, a)
		l.setting = here.setting || a.kind == Moved && !a.local && d.isSetting(d.placeAt(here.vertex))
	}
	if q.asks(RuledOut) {
		var ok bool
		l.outcomes, ok = d.outcomesBefore(here, a, limits.FlagCalls)
		doubts |= q.of(RuledOut, !ok || !l.outcomes.Possible())
	}
	return l, doubts
}

// carry gives the leg before an arc what the way from there does with its data, and returns the doubts that come of that.
func (d *doubter) carry(here leg, l *leg, a *arc, q *question) Doubts {
	shared := a.kind == Moved && !a.local
	l.field = d.fieldBefore(here.field, a)
	l.named = here.named || q.asks(Intended) && (d.namedAsChoice(here.vertex) || d.namedAsChoice(a.from))
	l.joined = here.joined || d.joins(a, q.rule.CWE)
	l.shown = here.shown || shared && (q.rule.CWE == cweScripting || q.rule.CWE == cweRedirect) && !d.isPrivate(here.vertex)
	l.rekeyed = q.asks(Rekeyed) && (here.rekeyed || d.readsUnderConstant(a))
	if l.guesses = here.guesses; q.asks(Misled) && a.kind != Moved && d.Graph.Sites[a.via].Guessed {
		l.guesses = min(l.guesses+1, limits.GuessedCalls)
	}
	return q.of(Misled, l.guesses == limits.GuessedCalls && l.file == nil) | q.of(Unbound, d.overwritten(l.field, a)) | d.vettedField(a, l.field, q) |
		q.of(Rekeyed, here.rekeyed && (shared && l.file == nil || d.setsAttribute(a)))
}

// last returns the doubts of a way that starts at a source: whether those who can reach it are meant to decide
// what it gives a sink.
func (d *doubter) last(l leg, source *Source, q *question) Doubts {
	return q.of(Vouched, d.senderRead(source)) | q.of(InPage, q.asks(InPage) && source.inPage()) |
		q.of(Unbound, d.unbound(d.valueAt(source.At), l.field)) | d.ofPart(l, source, q) | q.of(Intended, l.named && !l.joined && l.file == nil) |
		q.of(Administered, q.asks(Administered) && l.byDesign(q.rule) && (l.admin || d.access.adminOnly(source.At))) |
		q.of(Setting, q.asks(Setting) && (l.user || d.users.adminOnly(source.At)) &&
			(l.setting || chosenByAdmins(q.rule) && d.access.setsUp(d.valueAt(source.At))))
}

// restricted reports whether only a request that gets past some checks takes an arc and what comes after it.
func (d *doubter) restricted(by *access, after bool, a *arc) bool {
	if a.kind == Moved {
		// Shared state may have been written in anyone's request.
		return a.local && after || !a.local && by.checkedHere(d.valueAt(d.Graph.Steps[a.via].At))
	}
	at := d.Graph.Sites[a.via].At
	return after || by.checkedHere(d.valueAt(at)) || a.kind == Returned && d.reading[d.frameAt(a.from)] && by.adminOnly(at)
}

func (d *doubter) valueAt(at ir.ID) values.Value {
	f, v := d.program.At(at)
	return values.Value{F: f, V: v}
}

func (d *doubter) placeAt(vertex int32) fieldprop.Place {
	return d.Graph.Place(fieldprop.Node(d.vertices[vertex].node))
}

// frameAt returns the function of a vertex, or nil for a global cell.
func (d *doubter) frameAt(vertex int32) *ir.Func {
	place := d.placeAt(vertex)
	if d.Graph.Home(place.Var) == 0 {
		return nil
	}
	return d.frameOf(place)
}
