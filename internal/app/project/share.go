package project

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spoor-sast/spoor/internal/app/shard"
	"github.com/spoor-sast/spoor/internal/text"
)

const maxManifestSize = 8 << 20

// A Share is what one shard scans.
type Share struct {
	shard.Part
	// All lists, sorted, the source files of every shard.
	All []string
	// Plan is a hash of the files and settings, on which all shards must agree.
	Plan string
}

func (p *Project) selectShard(sources, others []string) ([]string, error) {
	// The walk lists only files that lie within the root.
	read := func(file string) ([]byte, error) { return text.ReadFile(p.disk(file), maxManifestSize) }
	part, err := shard.Divide(sources, others, read, p.Shard, p.Shards)
	if err != nil {
		return nil, err
	}
	p.Share = &Share{Part: part, All: slices.Clone(sources), Plan: p.plan(sources)}
	return part.Files, nil
}

func (p *Project) disk(file string) string {
	return filepath.Join(p.Root, filepath.FromSlash(file))
}

// plan takes sizes for contents, since a shard does not read the others' files.
func (p *Project) plan(sources []string) string {
	hash := sha256.New()
	fmt.Fprintln(hash, p.Prefix(), p.NoBuiltin, p.NoRepoConfig, p.NoDefaultExcludes, p.TrackedOnly, p.ThreatModels, p.OnlyRules, p.SkipRules,
		p.Severities, p.NoStar, p.AllMerged, p.Context, p.ContextEncoding, p.Baseline != "", p.DiffBase != "")
	for _, file := range slices.Concat(p.Config.Files, p.Datalog) {
		content, _ := text.ReadFile(file, maxManifestSize)
		fmt.Fprintf(hash, "%q\n", content)
	}
	for _, file := range sources {
		if info, err := os.Stat(p.disk(file)); err == nil {
			fmt.Fprintf(hash, "%q %d\n", file, info.Size())
		}
	}
	return fmt.Sprintf("%.12x", hash.Sum(nil))
}
