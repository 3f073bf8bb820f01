package frontends

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/sidefile"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/text"
)

// A repository knows which files git tracks, since .gitignore does not apply
// to those. It reads the index itself: git would obey the scanned repository's
// configuration, which can name programs to run.
type repository struct {
	root    *sidefile.Root
	dir     string
	read    bool
	tracked []string // sorted paths from the scan root
}

// tracks reports whether the entry is a tracked file, or a folder with one.
func (r *repository) tracks(entry string, isFolder bool) bool {
	if r == nil {
		return false
	}
	if !r.read {
		r.read = true
		r.readIndex()
	}
	if isFolder {
		entry += "/"
	}
	i, found := slices.BinarySearch(r.tracked, entry)
	return found || isFolder && i < len(r.tracked) && strings.HasPrefix(r.tracked[i], entry)
}

// readIndex leaves the list empty if there is no index within the root, as in a
// linked work tree. Then .gitignore applies to every file.
func (r *repository) readIndex() {
	const sha1Size, sha256Size = 20, 32
	hashSize := sha1Size
	if config, _ := r.root.Read(path.Join(r.dir, ".git/config")); bytes.Contains(config, []byte("objectformat = sha256")) {
		hashSize = sha256Size
	}
	files, extensions := indexPaths(r.readRaw("index"), hashSize)
	// A split index holds the changes to a shared one: a bitmap of the entries that are gone, and
	// entries of its own, in which those that replace another have no name.
	if link := indexExtension(extensions, "link"); len(link) >= hashSize {
		shared, _ := indexPaths(r.readRaw("sharedindex."+hex.EncodeToString(link[:hashSize])), hashSize)
		eachBit(link[hashSize:], len(shared), func(i int) { shared[i] = "" })
		files = append(files, shared...)
	}
	for _, file := range files {
		if file != "" {
			r.tracked = append(r.tracked, path.Join(r.dir, file))
		}
	}
	slices.Sort(r.tracked)
}

// readRaw returns a file of the git folder, or nothing.
func (r *repository) readRaw(name string) []byte {
	name, err := r.root.Resolve(path.Join(r.dir, ".git", name))
	if err != nil {
		return nil
	}
	data, _ := text.ReadRaw(filepath.Join(r.root.Dir(), filepath.FromSlash(name)), limits.GitIndexBytes)
	return data
}

// indexExtension finds a part among those that follow the entries of an index.
func indexExtension(parts []byte, signature string) []byte {
	const header = 8
	for len(parts) >= header {
		end := header + int64(binary.BigEndian.Uint32(parts[4:]))
		if end > int64(len(parts)) {
			break
		}
		if string(parts[:4]) == signature {
			return parts[header:end]
		}
		parts = parts[end:]
	}
	return nil
}

// eachBit visits the set bits below size of a bitmap in git's EWAH encoding. There a marker word gives
// a run of words with all bits alike, and the number of plain words that follow it.
func eachBit(bitmap []byte, size int, visit func(i int)) {
	const header, wordBytes, wordBits = 8, 8, 64
	if len(bitmap) < header {
		return
	}
	words := int(min(int64(binary.BigEndian.Uint32(bitmap[4:])), int64(len(bitmap)-header)/wordBytes))
	at := 0
	expand := func(word uint64) {
		for bit := range min(wordBits, size-at) {
			if word>>bit&1 != 0 {
				visit(at + bit)
			}
		}
		at += wordBits
	}
	plain := uint64(0)
	for i := range words {
		word := binary.BigEndian.Uint64(bitmap[header+i*wordBytes:])
		if plain > 0 {
			plain--
			expand(word)
			continue
		}
		for run := uint32(word >> 1); run > 0 && at < size; run-- {
			expand(-(word & 1))
		}
		plain = word >> 33
	}
}

// indexPaths lists the paths in a git index of version 2, 3 or 4, up to the
// first entry that is damaged, and returns what follows them.
func indexPaths(index []byte, hashSize int) (paths []string, rest []byte) {
	const headerSize, statSize, extendedFlag, maxPath = 12, 40, 0x4000, 4096
	if len(index) < headerSize || string(index[:4]) != "DIRC" {
		return nil, nil
	}
	version, count := binary.BigEndian.Uint32(index[4:]), binary.BigEndian.Uint32(index[8:])
	previous := ""
	for rest = index[headerSize:]; count > 0 && len(rest) > statSize+hashSize+4; count-- {
		at := statSize + hashSize + 2
		if binary.BigEndian.Uint16(rest[at-2:])&extendedFlag != 0 {
			at += 2
		}
		prefix := ""
		if version == 4 {
			// A path is the one before it, less some bytes, and then a suffix.
			strip := int(rest[at] & 0x7F)
			for at++; rest[at-1]&0x80 != 0 && at < len(rest) && strip <= len(previous); at++ {
				strip = (strip+1)<<7 | int(rest[at]&0x7F)
			}
			prefix = previous[:max(0, len(previous)-strip)]
		}
		size := bytes.IndexByte(rest[at:], 0)
		if size < 0 || len(prefix)+size > maxPath {
			break
		}
		previous = prefix + string(rest[at:at+size])
		paths = append(paths, previous)
		if at += size + 1; version != 4 {
			at = (at + 7) &^ 7
		}
		rest = rest[min(at, len(rest)):]
	}
	return paths, rest
}
