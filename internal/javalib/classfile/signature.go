package classfile

import (
	"strings"

	"github.com/spoor-sast/spoor/internal/javalib"
)

// A signatureReader reads descriptors and generic signatures, as section 4.7.9.1 of
// the JVM specification defines them.
type signatureReader struct{ rest string }

var (
	dotted     = strings.NewReplacer("/", ".", "$", ".").Replace
	primitives = map[byte]string{
		'V': "void", 'Z': "boolean", 'B': "byte", 'C': "char", 'S': "short",
		'I': "int", 'J': "long", 'F': "float", 'D': "double", '*': "?",
	}
)

func (r *signatureReader) eat(prefix string) (found bool) {
	r.rest, found = strings.CutPrefix(r.rest, prefix)
	return found
}

func (r *signatureReader) until(stops string) string {
	end := strings.IndexAny(r.rest, stops)
	word := r.rest[:end]
	r.rest = r.rest[end:]
	return word
}

func (r *signatureReader) typ() (t javalib.Type) {
	tag := r.rest[0]
	r.rest = r.rest[1:]
	switch tag {
	case '[':
		t = r.typ()
		t.Dims++
	case '+', '-':
		t = r.typ()
	case 'T':
		t = javalib.Type{Name: r.until(";"), Variable: true}
		r.eat(";")
	case 'L':
		// Only the arguments of the innermost class are kept.
		for !r.eat(";") {
			t.Name, t.Args = t.Name+dotted(r.until("<;")), nil
			for more := r.eat("<"); more && !r.eat(">"); {
				t.Args = append(t.Args, r.typ())
			}
		}
	default:
		t.Name = primitives[tag]
	}
	return t
}

func (r *signatureReader) typeParams() (params []javalib.TypeParam) {
	for more := r.eat("<"); more && !r.eat(">"); {
		p := javalib.TypeParam{Name: r.until(":")}
		r.eat(":")
		r.eat(":")
		p.Bound = r.typ()
		for r.eat(":") {
			r.typ()
		}
		params = append(params, p)
	}
	return params
}

func classSignature(signature string) (params []javalib.TypeParam, supers []javalib.Type) {
	r := signatureReader{signature}
	params = r.typeParams()
	for r.rest != "" {
		if t := r.typ(); t.Name != "java.lang.Object" {
			supers = append(supers, t)
		}
	}
	return params, supers
}

func methodSignature(signature string) javalib.Method {
	r := signatureReader{signature}
	m := javalib.Method{TypeParams: r.typeParams()}
	r.eat("(")
	for !r.eat(")") {
		m.Params = append(m.Params, r.typ())
	}
	m.Result = r.typ()
	return m
}
