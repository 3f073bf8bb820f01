package main

import (
	"archive/tar"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"strings"
)

// unpack writes the regular files of an npm tarball under dir, without the
// archive's one top folder. It does nothing when dir exists, and dir appears
// only once it is whole.
func unpack(tarball, dir string) error {
	if _, err := os.Stat(dir); err == nil {
		return nil
	}
	file, err := os.Open(tarball)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	partial := dir + ".partial"
	if err := extract(file, partial); err != nil {
		return fmt.Errorf("%s: %w", tarball, err)
	}
	return os.Rename(partial, dir)
}

func extract(compressed io.Reader, dir string) error {
	stream, err := gzip.NewReader(compressed)
	if err != nil {
		return err
	}
	archive := tar.NewReader(stream)
	for {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		_, name, _ := strings.Cut(path.Clean(header.Name), "/")
		if header.Typeflag != tar.TypeReg || name == "" {
			continue
		}
		if !filepath.IsLocal(name) {
			return fmt.Errorf("entry %q leaves the archive", header.Name)
		}
		data, err := io.ReadAll(archive)
		if err != nil {
			return err
		}
		target := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(target), 0o755); err != nil {
			return err
		}
		if err := os.WriteFile(target, data, 0o644); err != nil {
			return err
		}
	}
}
