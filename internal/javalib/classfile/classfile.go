// Package classfile reads the public signatures out of compiled Java. It serves the
// tools that make and check Spoor's library data; a scan never uses it.
package classfile

import (
	"archive/zip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/internal/javalib"
)

// A Class is the public and protected members of one named class.
type Class struct {
	*javalib.Class
	Public bool // or protected
}

// ReadArchive returns the top-level and member classes of a jar or jmod file.
func ReadArchive(path string) ([]Class, error) {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	defer func() { _ = archive.Close() }()
	var classes []Class
	for _, f := range archive.File {
		if !strings.HasSuffix(f.Name, ".class") || strings.HasSuffix(f.Name, "-info.class") || strings.HasPrefix(f.Name, "META-INF/") {
			continue
		}
		c, err := readEntry(f)
		if err != nil {
			return nil, fmt.Errorf("%s: %s: %w", path, f.Name, err)
		}
		if !isLocal(c.Name) {
			classes = append(classes, c)
		}
	}
	return classes, nil
}

func readEntry(f *zip.File) (Class, error) {
	r, err := f.Open()
	if err != nil {
		return Class{}, err
	}
	defer func() { _ = r.Close() }()
	data, err := io.ReadAll(r)
	if err != nil {
		return Class{}, err
	}
	return Parse(data)
}

// isLocal recognises the numbered names of local and anonymous classes, and the odd
// ones that other JVM languages make up.
func isLocal(name string) bool {
	for part := range strings.SplitSeq(name, ".") {
		if part == "" || part[0] <= '9' {
			return true
		}
	}
	return false
}

// The access flags of the class file format.
const (
	accPublic    = 0x0001
	accProtected = 0x0004
	accVarargs   = 0x0080
	accSynthetic = 0x1000
)

func flagsOf(access int) (flags javalib.Flags) {
	for bit, flag := range map[int]javalib.Flags{
		0x0008: javalib.Static, 0x0010: javalib.Final, 0x0200: javalib.Interface,
		0x0400: javalib.Abstract, 0x2000: javalib.Annotation, 0x4000: javalib.Enum,
	} {
		if access&bit != 0 {
			flags |= flag
		}
	}
	return flags
}

func visible(access int) bool {
	return access&(accPublic|accProtected) != 0 && access&accSynthetic == 0
}

type constant struct {
	text string
	ref  int // the entry that holds the text of a class or string
}

// A parser panics on reading past its data; Parse turns that into an error.
type parser struct {
	data []byte
	pool []constant
}

func (p *parser) take(n int) []byte {
	taken := p.data[:n:len(p.data)]
	p.data = p.data[n:]
	return taken
}

func (p *parser) u2() int    { return int(binary.BigEndian.Uint16(p.take(2))) }
func (p *parser) u4() uint32 { return binary.BigEndian.Uint32(p.take(4)) }

func (p *parser) text(index int) string {
	if c := p.pool[index]; c.ref != 0 {
		return p.pool[c.ref].text
	}
	return p.pool[index].text
}

// Parse reads one class file.
func Parse(data []byte) (c Class, err error) {
	defer func() {
		if recover() != nil {
			c, err = Class{}, errors.New("the class file is damaged")
		}
	}()
	p := &parser{data: data}
	if p.u4() != 0xCAFEBABE {
		return Class{}, errors.New("not a class file")
	}
	p.take(4)
	p.readPool()
	access, self := p.u2(), p.u2()
	c.Class = &javalib.Class{Name: dotted(p.text(self))}
	var signature string
	if super := p.text(p.u2()); super != "" {
		signature = "L" + super + ";"
	}
	for range p.u2() {
		signature += "L" + p.text(p.u2()) + ";"
	}
	fields := p.readFields()
	c.SetMembers(p.readMethods(), fields)
	attributes := p.readAttributes()
	if a := attributes["Signature"]; a != nil {
		signature = p.text(a.u2())
	}
	if a := attributes["InnerClasses"]; a != nil {
		for range a.u2() {
			if inner, _, flags := a.u2(), a.take(4), a.u2(); inner == self {
				access = flags
			}
		}
	}
	c.Flags, c.Public = flagsOf(access), visible(access)
	c.TypeParams, c.Supers = classSignature(signature)
	return c, nil
}

func (p *parser) readPool() {
	p.pool = make([]constant, p.u2())
	for i := 1; i < len(p.pool); i++ {
		switch c := &p.pool[i]; p.take(1)[0] {
		case 1:
			c.text = string(p.take(p.u2()))
		case 3:
			c.text = strconv.Itoa(int(int32(p.u4())))
		case 4:
			c.text = strconv.FormatFloat(float64(math.Float32frombits(p.u4())), 'g', -1, 32)
		case 5:
			c.text = strconv.FormatInt(int64(binary.BigEndian.Uint64(p.take(8))), 10)
			i++
		case 6:
			c.text = strconv.FormatFloat(math.Float64frombits(binary.BigEndian.Uint64(p.take(8))), 'g', -1, 64)
			i++
		case 7, 8, 16, 19, 20:
			c.ref = p.u2()
		case 15:
			p.take(3)
		default:
			p.take(4)
		}
	}
}

func (p *parser) readAttributes() map[string]*parser {
	attributes := map[string]*parser{}
	for range p.u2() {
		name := p.text(p.u2())
		attributes[name] = &parser{data: p.take(int(p.u4()))}
	}
	return attributes
}

// readMember returns the generic signature of a member if it has one, else its descriptor.
func (p *parser) readMember() (access int, name, signature string, attributes map[string]*parser) {
	access, name, signature, attributes = p.u2(), p.text(p.u2()), p.text(p.u2()), p.readAttributes()
	if a := attributes["Signature"]; a != nil {
		signature = p.text(a.u2())
	}
	return access, name, signature, attributes
}

func (p *parser) readFields() (fields []javalib.Field) {
	for range p.u2() {
		access, name, signature, attributes := p.readMember()
		if !visible(access) {
			continue
		}
		f := javalib.Field{Name: name, Flags: flagsOf(access), Type: (&signatureReader{signature}).typ()}
		if a := attributes["ConstantValue"]; a != nil {
			f.Constant, f.Value = true, p.text(a.u2())
		}
		fields = append(fields, f)
	}
	return fields
}

func (p *parser) readMethods() (methods []javalib.Method) {
	for range p.u2() {
		access, name, signature, _ := p.readMember()
		if !visible(access) || name == "<clinit>" {
			continue
		}
		m := methodSignature(signature)
		m.Name, m.Flags = strings.Replace(name, "<init>", "new", 1), flagsOf(access)
		if access&accVarargs != 0 {
			m.Flags |= javalib.Varargs
		}
		methods = append(methods, m)
	}
	return methods
}
