package frontends

import (
	"bytes"
	"encoding/binary"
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
	name, err := r.root.Resolve(path.Join(r.dir, ".git/index"))
	if err != nil {
		return
	}
	index, err := text.ReadRaw(filepath.Join(r.root.Dir(), filepath.FromSlash(name)), limits.GitIndexBytes)
	if err != nil {
		return
	}
	hashSize := sha1Size
	if config, _ := r.root.Read(path.Join(r.dir, ".git/config")); bytes.Contains(config, []byte("objectformat = sha256")) {
		hashSize = sha256Size
	}
	for _, file := range indexPaths(index, hashSize) {
		r.tracked = append(r.tracked, path.Join(r.dir, file))
	}
	slices.Sort(r.tracked)
}

// indexPaths lists the paths in a git index of version 2, 3 or 4, up to the
// first entry that is damaged.
func indexPaths(index []byte, hashSize int) []string {
	const headerSize, statSize, extendedFlag, maxPath = 12, 40, 0x4000, 4096
	if len(index) < headerSize || string(index[:4]) != "DIRC" {
		return nil
	}
	version, count := binary.BigEndian.Uint32(index[4:]), binary.BigEndian.Uint32(index[8:])
	var paths []string
	previous := ""
	for rest := index[headerSize:]; count > 0 && len(rest) > statSize+hashSize+4; count-- {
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
	return paths
}
